"""The one distribution of varying times: lognormal, with the planned time as its mean."""

from typing import Any

import numpy as np


def sigma_of(cv: Any) -> Any:
    """The standard deviation of a time's logarithm, for a number or an array."""
    return np.sqrt(np.log1p(cv**2))


def factors(sigma: Any, normal: Any) -> Any:
    """Multiples of the planned time, with a mean of 1, from standard normal numbers."""
    return np.exp(sigma * normal - sigma**2 / 2)
