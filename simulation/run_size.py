"""How long a run warms up, and how large it may be."""

from typing import TYPE_CHECKING

from scenarios.errors import InputError

if TYPE_CHECKING:
    from simulation.plant import Plant

LEAST_CYCLES, MOST_DEFAULT_CYCLES = 50, 100_000
MOST_WORKER_CYCLES = 50_000_000  # in one replication, which holds them all in memory
MOST_TRAINS = 10_000
# The most that a warm-up spends on queues, in worker-cycles: played by SimPy, or worked out
_SETTLING, _QUICK_SETTLING = 20_000, 1_200_000
_LONGEST_SETTLING = 5000  # cycles
_BACKLOG_SETTLING = 10  # cycles of warm-up for each one that counts, where times vary


def settling(plant: "Plant") -> int:
    """The cycles of warm-up: for the line to fill, and for its queues to build up.

    Buffers take longer the more places they have. Varying times also build a backlog, and
    near the line's capacity that grows for thousands of cycles.
    """
    places = len(plant.stations) * (plant.line.settings.buffer or 0)
    without_events = not (plant.paced or plant.stops)
    affordable = (_QUICK_SETTLING if without_events else _SETTLING) // plant.size
    most = min(affordable, _LONGEST_SETTLING)
    for_buffers = min(4 * places + LEAST_CYCLES, max(plant.cycles, most))
    for_backlog = min(_BACKLOG_SETTLING * plant.cycles, most) if plant.varies else 0
    return 2 * plant.length + max(for_buffers, for_backlog)


def refuse_excess(plant: "Plant") -> None:
    longest = (max(worker.times, default=worker.time) for worker in plant.workers)
    slowest = max(plant.cycle, plant.tour, *map(plant.ticks, longest))
    played = plant.cycles + plant.warm_up
    tasks = sum(len(plant.jobs_of(stint)) for stint in plant.stints)
    if played * (len(plant.workers) + tasks) > MOST_WORKER_CYCLES or played * slowest > 2**58:
        raise InputError(
            f"cycles: {plant.cycles:,} cycles of this line are beyond the limit of one run. "
            "Use fewer cycles and more replications."
        )
    if plant.trains > MOST_TRAINS:
        raise InputError(
            f"trains: these tours need {plant.trains:,} trains, and a simulation takes "
            f"{MOST_TRAINS:,}. Check the unit of travel_time and stop_time."
        )
