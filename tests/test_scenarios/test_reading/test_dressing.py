"""Whatever a table wears, it is read as the same line or refused, and never as another line."""

import pytest

from scenarios.errors import InputError
from scenarios.files.loading import load_uploads
from tests.test_scenarios.test_reading.dressing import dressed

SEEDS = [*range(400), 10220, 10591, 11993, 23564]  # the last four were once misread


def verdict(line):
    try:
        (read,) = load_uploads("line", line.files, line.options).lines
    except InputError:
        return "refused"
    position = {task.id: index for index, task in enumerate(read.tasks)}
    edges = {(position[a], position[task.id]) for task in read.tasks for a in task.predecessors}
    is_same = ([float(task.time) for task in read.tasks], edges) == (line.times, line.edges)
    return "same" if is_same else "another line"


@pytest.mark.slow
def test_a_dressed_table_is_the_same_line_or_a_refusal():
    verdicts = {seed: verdict(dressed(seed)) for seed in SEEDS}
    assert {seed: dressed(seed).worn for seed in SEEDS if verdicts[seed] == "another line"} == {}
    # A reader that refused everything would pass so far.
    assert list(verdicts.values()).count("same") >= 0.9 * len(SEEDS)
