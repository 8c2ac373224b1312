"""Double-quantum-filtered COSY by dense products in the eigenbasis of H."""

from typing import Any

import numpy as np
from scipy.linalg import expm

from .common import reported, spin_operators

SPECTROMETER, CARRIER, WIDTH = 200, 2.4, 640


def cosy(job: dict[str, Any]) -> np.ndarray:
    spins = spin_operators(len(job["shifts"]))
    h = sum(SPECTROMETER * (shift - CARRIER) * spin[2] for shift, spin in zip(job["shifts"], spins))
    h = 2 * np.pi * (h + sum(J * spins[a, k] @ spins[b, k] for a, b, J in job["couplings"] for k in range(3))).real
    total = spins.sum(0)
    m = total[2].diagonal().real
    energies, vectors = np.zeros(len(m)), np.zeros(h.shape)
    for value in np.unique(m):
        block = np.ix_(m == value, m == value)
        energies[m == value], vectors[block] = np.linalg.eigh(h[block])
    x, y, _ = vectors.T @ total @ vectors
    pulse = expm(-0.5j * np.pi * x)
    back = pulse.conj().T.copy()
    orders = m[:, None] - m
    kept, lines = abs(orders) == 2, orders == -1

    fid = np.empty((2 * job["times"], lines.sum()), complex)
    for n in range(job["times"]):
        phases = np.exp(-1j * energies * n / WIDTH)
        turn = np.outer(phases, phases.conj())
        for row, start in enumerate((-y, -x)):
            filtered = (pulse @ (start * turn) @ back) * kept
            fid[2 * n + row] = (pulse @ filtered @ back)[lines]

    detector = np.empty((job["points"], lines.sum()), complex)
    detector[0] = 4 / len(m) * (x + 1j * y).T[lines]
    step = np.exp(-1j * (energies[:, None] - energies)[lines] / WIDTH)
    for n in range(1, job["points"]):
        np.multiply(detector[n - 1], step, out=detector[n])
    fid = fid @ detector.T
    return reported(job, fid, fid[::2], fid[1::2], WIDTH)
