"""LAPACK on the dense matrix of an f shell."""

from typing import Any

import numpy as np
from harness import serve
from scipy.linalg import eigvalsh

from .determinants import Shell


def assemble(job: dict[str, Any]) -> tuple[np.ndarray, int]:
    return np.asfortranarray(Shell(job["electrons"]).hamiltonian(job)), job["states"]


def levels(problem: tuple[np.ndarray, int]) -> np.ndarray:
    matrix, states = problem
    energies = eigvalsh(matrix, check_finite=False)
    return energies[:states] - energies[0]


serve(levels, assemble)
