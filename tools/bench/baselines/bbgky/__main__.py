"""Both orders on an open square with couplings J·r^−power and a uniform field, by classical Runge–Kutta."""

from ctypes import CDLL
from typing import Any, Callable

import numpy as np
from harness import serve

from .points import initial_spins

CYCLES = [(0, 1, 2), (1, 2, 0), (2, 0, 1)]
BATCH = 128
Slope = Callable[[np.ndarray], np.ndarray]


def first_order(weights: np.ndarray, strengths: list[float], field: list[float]) -> Slope:
    """On spins at [axis, site, trajectory], with one matrix product for each coupled axis."""
    matrices = [strength * weights if strength else None for strength in strengths]

    def slope(s: np.ndarray) -> np.ndarray:
        b = [None if matrix is None else matrix @ s[a] for a, matrix in enumerate(matrices)]
        b = [(h or None) if row is None else (row + h if h else row) for row, h in zip(b, field)]
        change = np.zeros_like(s)
        for a, p, q in CYCLES:
            if b[p] is not None:
                change[a] += b[p] * s[q]
            if b[q] is not None:
                change[a] -= b[q] * s[p]
        return change

    return slope


def second_order_ising(J: np.ndarray, field: list[float]) -> Slope:
    """On one trajectory: the spins, and then C at [axis, axis, i, j]. Terms that vanish for J^zz are left out."""
    n = len(J)
    sites = np.arange(n)

    def slope(state: np.ndarray) -> np.ndarray:
        change = np.empty_like(state)
        s, C = state[: 3 * n].reshape(3, n), state[3 * n :].reshape(3, 3, n, n)
        bz = field[2] + J @ s[2]
        G = J @ C[2]
        w = J * s[2]
        u = bz[:, None] - w
        x, y, partner = s[0][:, None], s[1][:, None], s[:, None, :]
        own = G[:, sites, sites]
        G[2] += J / 4
        T = np.zeros_like(C)
        T[0] = (J * C[1, 2] + w * y) * partner - u * C[1] - G * y
        T[1] = u * C[0] + G * x - (J * C[0, 2] + w * x) * partner
        ds = np.array([-bz * s[1] - own[1], bz * s[0] + own[0], np.zeros(n)])
        for a, p, q in CYCLES[:2]:
            if field[a]:
                T[q] += field[a] * C[p]
                T[p] -= field[a] * C[q]
                ds[q] += field[a] * s[p]
                ds[p] -= field[a] * s[q]
        dC = np.add(T, T.transpose(1, 0, 3, 2), out=change[3 * n :].reshape(C.shape))
        dC[:, :, sites, sites] = 0
        change[: 3 * n] = ds.ravel()
        return change

    return slope


def advance(slope: Slope, state: np.ndarray, step: float) -> None:
    k1 = slope(state)
    k2 = slope(state + step / 2 * k1)
    k3 = slope(state + step / 2 * k2)
    k2 += k3
    k1 += slope(state + step * k3)
    k1 += 2 * k2
    state += step / 6 * k1


def squeezing(total: np.ndarray, square: np.ndarray, sites: int) -> float:
    plane = np.linalg.svd(total[None])[2][1:]
    return sites * np.linalg.eigvalsh(plane @ square @ plane.T)[0] / (total @ total)


def compute(job: dict[str, Any]) -> np.ndarray:
    positions = np.indices((job["side"], job["side"])).reshape(2, -1)
    n, samples, is_first = positions.shape[1], job["samples"], job["order"] == 1
    weights = (np.hypot(*(positions[:, :, None] - positions[:, None, :])) + np.eye(n)) ** -job["power"] - np.eye(n)
    slope = first_order(weights, job["J"], job["h"]) if is_first else second_order_ising(job["J"][2] * weights, job["h"])
    spins = initial_spins(n, samples, job["points"])
    totals, squares = np.zeros((job["outputs"], 3)), np.zeros((job["outputs"], 3, 3))
    for first in range(0, samples, BATCH if is_first else 1):
        if is_first:
            s = state = spins[:, :, first : first + BATCH].copy()
        else:
            state = np.concatenate([spins[:, :, first].ravel(), np.zeros(9 * n * n)])
            s = state[: 3 * n].reshape(3, n, 1)
        for output in range(job["outputs"]):
            for _ in range(job["stride"] if output else 0):
                advance(slope, state, job["timeStep"])
            total, flat = s.sum(1), s.reshape(3, -1)
            totals[output] += total.sum(1)
            squares[output] += total @ total.T - flat @ flat.T
            if not is_first:
                squares[output] += state[3 * n :].reshape(3, 3, -1).sum(2)
    return np.array([squeezing(t / samples, q / samples + n / 4 * np.eye(3), n) for t, q in zip(totals, squares)])


# glibc would hand each large temporary back to the system, and page faults would take a third of the time.
for option in (-1, -3):
    getattr(CDLL(None), "mallopt", lambda *_: 0)(option, 1 << 25)
serve(compute)
