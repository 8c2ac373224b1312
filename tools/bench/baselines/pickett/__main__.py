"""The dense eigenproblems of SPCAT's and SPFIT's method, on random matrices of the same sizes."""

from typing import Any

import numpy as np
from harness import serve
from scipy.linalg import eigh


def lowest_levels(request: dict[str, Any]) -> np.ndarray:
    largest = max(request["sizes"])
    entries = np.random.default_rng(1).standard_normal((largest, largest))
    return np.array([eigh(entries[:n, :n], driver="evd", check_finite=False)[0][0] for n in request["sizes"]])


serve(lowest_levels)
