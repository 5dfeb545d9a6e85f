"""An objective that is a sum over the stations and the line, in the form that the kernels take."""

from dataclasses import dataclass, replace

import numpy as np

from cp_model.problem.problem import DIRECT, KIT, Array


@dataclass(frozen=True, eq=False)
class Spread:
    """How the time of a station's work varies. It overruns beyond `level` for each worker."""

    mean: Array  # in cycles: per item, feeding and model
    variance: Array
    shares: Array  # per model
    level: float = 1.0
    drift: float = 0.0  # a further allowance per station


@dataclass(frozen=True, eq=False)
class Price:
    """What a plan pays for each item's feeding, each rack and stop, each duplicated task, and each
    cycle by which a station is expected to overrun."""

    items: Array  # per item: direct, and kitted
    rack: float = 0.0
    stop: float = 0.0  # on a line with boxes
    duplicate: float = 0.0
    overrun: float = 0.0
    spread: Spread | None = None  # with `overrun`

    def times(self, factor: float) -> "Price":
        return replace(
            self,
            items=self.items * factor,
            rack=self.rack * factor,
            stop=self.stop * factor,
            duplicate=self.duplicate * factor,
            overrun=self.overrun * factor,
        )

    @property
    def typical(self) -> float:
        """About what the choices at one station can save. It is 0 if no choice matters."""
        differences = np.abs(self.items[:, KIT] - self.items[:, DIRECT])
        feedings = 3 * differences.sum() / max(1, np.count_nonzero(differences))
        return float(max(feedings, self.rack + self.stop, 10 * self.duplicate, self.overrun / 100))
