"""The loop on random lines with every rule: each option is valid at its own pace."""

from fractions import Fraction
from random import Random

import pytest

import kitline
from scenarios.errors import InfeasibleError
from tests.random_lines import FACTORY, RULES, as_input, random_line

PLACES = ("today", "names", "stays", "keep")


def random_request(seed):
    random = Random(seed)
    rules = {*random.sample([*RULES, *FACTORY], 3), *PLACES[: random.choice([0, 0, 1, 2, 3, 4])]}
    table, settings = as_input(*random_line(seed, 7, rules))
    settings |= {"cv": 0.15, "repeatable": True, "time_limit": 2, "replications": 20}
    if seed % 3 == 0:
        return table, settings | {"objective": "output"}
    settings |= {"shift": f"{float(50 * settings['cycle_time'])}min", "service_level": 0.9}
    if random.random() < 0.7:
        settings |= {"demand": 50, "cycle_time": None}
    settings.setdefault("demand", 48)
    extras = [{}, {"max_buffer": 2}, {"max_workers": 5}, {"on_overrun": "offline"}, {"buffer": 1}]
    return table, settings | random.choice(extras)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(8, 120))]
)
def test_each_option_obeys_every_rule_at_its_own_pace(seed):
    table, settings = random_request(seed)
    plain = settings | {"service_level": None, "max_buffer": None, "objective": None}
    plain |= {} if "station" in table else {"max_workers": None}
    try:
        result = kitline.run(table, **settings)
    except InfeasibleError:
        with pytest.raises(InfeasibleError):
            kitline.plan(table, **plain)
        return
    assert result.options.chosen.sum() == 1 and result.options.workers.is_unique
    for row in result.to_dict()["options"]:
        own = {"cycle_time": Fraction(str(row["cycle_time"])), "safety_kits": row["safety_kits"]}
        assert kitline.check(table, plan=result.option(row["workers"]), **plain | own).valid
        assert row["workers"] <= settings.get("max_workers", 99)
        assert (row["buffer"] or 0) <= settings.get("max_buffer", settings.get("buffer", 0))
        assert settings["cycle_time"] in (None, own["cycle_time"])
