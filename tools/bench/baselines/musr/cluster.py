"""A muon among nuclei, by Chebyshev propagation of random-phase states with a sparse Hamiltonian, in rad/us."""

from typing import Any

import numpy as np
from scipy import constants, sparse
from scipy.sparse.linalg import eigsh
from scipy.special import jv

MUON_GAMMA = 135.538809
DIPOLAR = 1e-7 * constants.hbar * (2e6 * np.pi) ** 2 * 1e30 * 1e-6


def spin_matrices(spin: float) -> np.ndarray:
    m = np.arange(spin, -spin - 1, -1)
    up = np.diag(np.sqrt(spin * (spin + 1) - m[1:] * (m[1:] + 1)), 1)
    return np.array([(up + up.T) / 2, (up - up.T) / 2j, np.diag(m)])


def hamiltonians(job: dict[str, Any]) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """The couplings, and the Zeeman term for 1 mT along z. The muon is the slowest site."""
    spins = [spin_matrices(0.5)] + [spin_matrices(nucleus["spin"]) for nucleus in job["nuclei"]]
    sizes = [len(s[0]) for s in spins]

    def on(site: int, matrix: np.ndarray) -> sparse.csr_matrix:
        left, right = (sparse.identity(int(np.prod(part))) for part in (sizes[:site], sizes[site + 1 :]))
        return sparse.kron(sparse.kron(left, sparse.csr_matrix(matrix)), right, "csr")

    muon = [on(0, s) for s in spins[0]]
    couplings, zeeman = 0, MUON_GAMMA * muon[2]
    for site, nucleus in enumerate(job["nuclei"], 1):
        r, spin = np.array(nucleus["position"]), nucleus["spin"]
        n = r / np.linalg.norm(r)
        tensor = DIPOLAR * MUON_GAMMA * nucleus["gamma"] * (np.eye(3) - 3 * np.outer(n, n)) / np.linalg.norm(r) ** 3
        couplings += sum(s @ on(site, np.tensordot(row, spins[site], 1)) for s, row in zip(muon, tensor))
        zeeman += nucleus["gamma"] * on(site, spins[site][2])
        if spin > 0.5:
            radial = np.tensordot(n, spins[site], 1)
            shape = 3 * radial @ radial - spin * (spin + 1) * np.eye(sizes[site])
            couplings += on(site, 2 * np.pi * job["quadrupole"] / (4 * spin * (2 * spin - 1)) * shape)
    return couplings, -2e-3 * np.pi * zeeman


def polarization(h: sparse.csr_matrix, radius: float, states: np.ndarray, steps: int) -> np.ndarray:
    """At each microsecond. `states` are columns. A real H works on their real and imaginary parts as further columns."""
    doubled = h * (2 / radius)
    orders = np.arange(int(2 * radius) + 30)
    weights = 2 * (-1j) ** orders * jv(orders, radius)
    weights = weights[: np.nonzero(abs(weights) > 1e-5)[0][-1] + 1]
    kind, half = (float if np.isrealobj(h.data) else complex), h.shape[0] // 2
    values = [1.0]
    for _ in range(steps):
        previous, current = states, (doubled @ states.view(kind)).view(complex) / 2
        states = weights[0] / 2 * previous + weights[1] * current
        for weight in weights[2:]:
            image = (doubled @ current.view(kind)).view(complex)
            image -= previous
            states += weight * image
            previous, current = current, image
        values.append(2 * np.vdot(states[:half], states[:half]).real / np.vdot(states, states).real - 1)
    return np.array(values)


def copper(job: dict[str, Any]) -> np.ndarray:
    couplings, zeeman = hamiltonians(job)
    size, random, curves = couplings.shape[0], np.random.default_rng(1), []
    for field in job["fields"]:
        h = couplings + field * zeeman
        h.data[abs(h.data) < 1e-12] = 0
        h.eliminate_zeros()
        states = np.zeros((size, job["samples"]), complex)
        states[: size // 2] = np.exp(2j * np.pi * random.random((size // 2, job["samples"])))
        blocks = [states] if job["together"] else [np.ascontiguousarray(state) for state in states.T]
        matrix = sparse.csr_matrix(h.real, copy=True) if job["together"] else h
        radius = 1.02 * abs(eigsh(matrix, 1, tol=1e-2, return_eigenvectors=False)[0])
        curves.append(np.mean([polarization(matrix, radius, block, job["steps"]) for block in blocks], axis=0))
    return np.concatenate(curves)
