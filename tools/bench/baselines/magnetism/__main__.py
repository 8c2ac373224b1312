"""The LAPACK calls of PHI's methods. Only those calls are timed: building the matrices and the thermal sums are free."""

import json
import sys
from time import perf_counter
from typing import Any

import numpy as np
from scipy import constants, linalg, sparse

WAVENUMBER = 100 * constants.h * constants.c
BOHR = constants.value("Bohr magneton") / WAVENUMBER
BOLTZMANN = constants.k / WAVENUMBER
MOLAR_MOMENT = constants.N_A * constants.value("Bohr magneton") / 10


def ladder(spin: float) -> tuple[np.ndarray, np.ndarray]:
    m = np.arange(spin, -spin - 1, -1)
    return np.diag(m), np.diag(np.sqrt(spin * (spin + 1) - m[1:] * (m[1:] + 1)), 1)


def means(energies: np.ndarray, values: np.ndarray, temperatures: np.ndarray) -> np.ndarray:
    weights = np.exp(-np.outer(1 / (BOLTZMANN * temperatures), energies - energies.min()))
    return weights @ values / weights.sum(axis=1)


def ring(job: dict[str, Any]) -> tuple[float, np.ndarray]:
    """The eigenvalues alone of each block of total spin: that of the highest weights at m = S."""
    spin, sites = job["spin"], job["sites"]
    size = round(2 * spin + 1)
    z, up = (
        [sparse.kron(sparse.kron(sparse.eye(size**i), own), sparse.eye(size ** (sites - 1 - i)), "csr") for i in range(sites)]
        for own in ladder(spin)
    )
    pairs = [(i, (i + 1) % sites) for i in range(sites)]
    hamiltonian = sum(-job["J"][i % 2] * (2 * z[i] @ z[j] + up[i] @ up[j].T + up[i].T @ up[j]) for i, j in pairs).tocsr()
    total, raising = sum(z).diagonal(), sum(up).tocsr()
    random = np.random.default_rng(1)
    seconds, energies, moments = 0.0, [], []
    for s in np.unique(total[total >= 0]):
        states = np.flatnonzero(total == s)
        lift = raising[:, states]
        square = (lift.T @ lift).tocsr()
        basis = random.normal(size=(len(states), len(states) - np.sum(total == s + 1)))
        for _ in range(2):
            for higher in np.arange(total.max(), s, -1):
                basis -= square @ basis / (higher * (higher + 1) - s * (s + 1))
            basis = linalg.solve_triangular(linalg.cholesky(basis.T @ basis), basis.T, trans="T").T.copy()
        block = basis.T @ (hamiltonian[states][:, states] @ basis)
        times = []
        for _ in range(5):
            start = perf_counter()
            levels = np.linalg.eigvalsh(block)
            times.append(perf_counter() - start)
        seconds += min(times)
        for m in np.arange(-s, s + 1):
            energies.append(levels + 2 * BOHR * job["field"] * m)
            moments.append(np.full(len(levels), -2 * m))
    temperatures = np.array(job["temperatures"])
    moment = means(np.concatenate(energies), np.concatenate(moments), temperatures)
    return seconds, MOLAR_MOMENT * moment * temperatures / job["field"]


def dimer(job: dict[str, Any]) -> tuple[float, np.ndarray]:
    """zheevd, with vectors, at every direction and field."""
    z, up = ladder(7.5)
    one, x, power = np.eye(16), 7.5 * 8.5, np.linalg.matrix_power
    cube = power(up, 3) - power(up.T, 3)
    stevens = {
        "2,0": 3 * z**2 - x * one,
        "2,2": (power(up, 2) + power(up.T, 2)) / 2,
        "4,0": 35 * z**4 - (30 * x - 25) * z**2 + (3 * x**2 - 6 * x) * one,
        "4,-3": -0.25j * (z @ cube + cube @ z),
        "6,0": 231 * z**6 - (315 * x - 735) * z**4 + (105 * x**2 - 525 * x + 294) * z**2 + (40 * x**2 - 5 * x**3 - 60 * x) * one,
    }
    theta = {"2": -2 / 315, "4": -8 / 135135, "6": 4 / 3864861}
    field = sum(value * theta[key[0]] * stevens[key] for key, value in job["crystalField"].items())
    j = [(up + up.T) / 2, (up - up.T) / 2j, z]
    turn = linalg.expm(-1j * np.radians(job["turn"]) * j[1])
    zero = np.kron(field, one) + np.kron(one, turn @ field @ turn.conj().T) - 2 * job["J"] / 9 * sum(np.kron(a, a) for a in j)
    moments = np.array([-4 / 3 * (np.kron(a, one) + np.kron(one, a)) for a in j])
    directions, temperatures = np.reshape(job["directions"], (-1, 3)), np.array(job["temperatures"])
    seconds, result = 0.0, np.zeros((len(temperatures), len(job["fields"])))
    for direction in directions:
        moment = np.tensordot(direction, moments, 1)
        thin = sparse.csr_matrix(moment)
        for f, strength in enumerate(job["fields"]):
            matrix = np.asfortranarray(zero - BOHR * strength * moment)
            start = perf_counter()
            levels, vectors = linalg.eigh(matrix, driver="evd", overwrite_a=True, check_finite=False)
            seconds += perf_counter() - start
            result[:, f] += means(levels, np.sum(vectors.conj() * (thin @ vectors), axis=0).real, temperatures)
    return seconds, result.ravel() / len(directions)


((name, workload),) = json.load(sys.stdin)["input"].items()
spent, values = {"ring": ring, "dimer": dimer}[name](workload)
json.dump({"seconds": spent, "values": values.tolist()}, sys.stdout, allow_nan=False)
