"""What the API returns."""

from kitline._results.kitting import Kitting
from kitline._results.plans import Check, Plan
from kitline._results.sequences import Sequence
from kitline._results.simulations import Run, Simulation
from kitline._results.studies import Comparison, Study
from kitline._results.tables import Table

__all__ = [
    "Check",
    "Comparison",
    "Kitting",
    "Plan",
    "Run",
    "Sequence",
    "Simulation",
    "Study",
    "Table",
]
