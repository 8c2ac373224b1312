"""Write error rates of an axial macrospin by a Legendre expansion, with SciPy's matrix exponential at each point."""

from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from scipy.linalg import expm

from harness import serve

NODES, WEIGHTS = leggauss(200)
UPPER, WEIGHTS = (NODES + 1) / 2, WEIGHTS / 2


def generator(degree: int, stability: float, bias: float) -> np.ndarray:
    """dS/dτ for the moments S_1 … S_degree. Without S_0 it moves the deviation from the stationary state."""
    n = np.arange(1.0, degree + 1)
    below, above = 1 / (2 * n - 1), 1 / (2 * n + 3)
    diagonal = n * below - (n + 1) * above - (2 * n + 1) / (2 * stability)
    matrix = np.diag(diagonal) + np.diag(((n - 1) * below)[2:], -2) - np.diag(((n + 2) * above)[:-2], 2)
    matrix += bias * (np.eye(degree, k=-1) - np.eye(degree, k=1))
    return (n * (n + 1) / (2 * n + 1))[:, None] * matrix


def error_rates(job: dict[str, Any]) -> np.ndarray:
    stability, rates = job["stability"], []
    z = np.concatenate([UPPER, -UPPER])
    well = np.tile(WEIGHTS, 2) * np.exp(stability * (z**2 - 1)) * (z > 0)
    for bias in job["biases"]:
        degree = int(9 * np.sqrt(stability * (1 + abs(bias))))
        legendre = legvander(z, degree)[:, 1:]
        stationary = np.tile(WEIGHTS, 2) * np.exp(stability * (z**2 + 2 * bias * z - 1 - 2 * abs(bias)))
        stationary /= stationary.sum()
        deviation = (well / well.sum() - stationary) @ legendre
        half = (np.arange(1, degree + 1) + 0.5) * (WEIGHTS @ legendre[: UPPER.size])
        matrix, floor = generator(degree, stability, bias), stationary[z > 0].sum()
        rates += [floor + half @ expm(matrix * time) @ deviation for time in job["times"]]
    return np.log(rates)


serve(error_rates)
