"""Tasks that are not done once on every piece. The plan counts their average."""

import numpy as np

from scenarios.line.tasks import Task
from simulation.plant import Plant, model_times
from simulation.setup import Array


def portions(plant: Plant, task: Task, units: Array) -> Array:
    """The multiple of its planned time that the task takes on each unit.

    With a frequency of 1/10, that is 10 on every tenth unit and 0 on the others. Models with other
    times count their units apart, so that no order of them changes the average.
    """
    frequency, sequence = task.frequency, np.array(plant.sequence)
    times = model_times(plant.line.efforts[task.id].work)
    group = np.array([times.index(time) for time in times])[sequence]
    alike = group[:, None] == np.arange(len(times))
    before, in_a_pass = (alike.cumsum(axis=0) - alike)[alike], alike.sum(axis=0)[group]
    passes, place = np.divmod(units, len(sequence))
    number = passes * in_a_pass[place] + before[place]
    done, by_now = ((number + n) * frequency.numerator // frequency.denominator for n in (0, 1))
    return np.asarray((by_now - done) / float(frequency))
