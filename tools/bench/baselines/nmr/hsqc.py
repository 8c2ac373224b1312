"""Gradient HSQC with Redfield relaxation by dense Liouville propagators. A state maps each wavenumber to ρ_k and a constant."""

from itertools import combinations
from typing import Any

import numpy as np
from scipy.linalg import block_diag, expm

from .common import reported, spin_operators

GAMMA = {"1H": 2.6752218708e8, "13C": 2.6752218708e8 * 1.4048236 / 5.58569468}
FIELD = 2 * np.pi * 500e6 / GAMMA["1H"]
DIPOLAR, TUMBLING, WIDTH, LENGTH = 1.054571817e-11, 6 * 2.5e9, 800, 0.015
UNITS = [np.diag([-1, -1, 2]), np.diag([1, -1, 0])] + [np.eye(3)[[a]].T @ np.eye(3)[[b]] for a, b in combinations(range(3), 2)]
UNITS = [(unit + unit.T) / np.linalg.norm(unit + unit.T) for unit in UNITS]

State = dict[float, np.ndarray]


def commutator(a: np.ndarray) -> np.ndarray:
    return np.kron(a, np.eye(len(a))) - np.kron(np.eye(len(a)), a.T)


def redfield(keys: list[dict[str, Any]], spins: np.ndarray, windings: np.ndarray) -> np.ndarray:
    field = np.array([0, 0, 1])[:, None, None] * np.eye(len(windings))
    terms = []
    for key, spin in zip(keys, spins):
        c, s = np.cos(np.radians(key["tilt"])), np.sin(np.radians(key["tilt"]))
        axes = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])
        terms.append((GAMMA[key["type"]] * FIELD * 1e-6 * axes @ np.diag(key["shift"]) @ axes.T, spin, field))
    for a, b in combinations(range(len(keys)), 2):
        r = np.subtract(keys[a]["position"], keys[b]["position"])
        strength = DIPOLAR * GAMMA[keys[a]["type"]] * GAMMA[keys[b]["type"]] / np.linalg.norm(r) ** 5
        terms.append((-3 * strength * np.outer(r, r), spins[a], spins[b]))
    amplitudes = np.array([[np.sum(tensor * unit) for tensor, _, _ in terms] for unit in UNITS])
    operators = np.array([[np.einsum("ab,aij,bjk->ik", unit, u, v) for _, u, v in terms] for unit in UNITS])
    parts = np.einsum("kt,mtij->kmij", amplitudes, operators).reshape(25, *windings.shape)
    own, crossed = 0, 0
    for winding in np.unique(windings):
        q = parts * (windings == winding)
        weight = TUMBLING / (5 * (TUMBLING**2 + (FIELD * winding) ** 2))
        own = own + weight * np.einsum("nij,nkj->ik", q, q.conj())
        crossed = crossed + weight * np.tensordot(q, q.conj(), (0, 0)).transpose(0, 2, 1, 3)
    one = np.eye(len(windings))
    return np.kron(own, one) + np.kron(one, own.T) - 2 * crossed.reshape(windings.size, -1)


def signals(component: dict[str, Any], times: int, points: int) -> np.ndarray:
    keys = component["spins"]
    spins = spin_operators(len(keys))
    total = {name: sum((s for s, key in zip(spins, keys) if key["type"] == name), 0 * spins[0]) for name in GAMMA}
    zeeman = sum(GAMMA[name] * total[name][2].diagonal().real for name in GAMMA)
    windings = np.round(zeeman[:, None] - zeeman)
    relaxation = redfield(keys, spins, windings)
    equilibrium = np.diag(zeeman).ravel() / GAMMA["1H"]

    def free(time: float, decoupled: bool = False) -> np.ndarray:
        h = sum(GAMMA[key["type"]] * FIELD * 1e-6 * np.mean(key["shift"]) * s[2] for key, s in zip(keys, spins))
        for a, b, J in component["couplings"]:
            axes = range(3) if keys[a]["type"] == keys[b]["type"] else [] if decoupled else [2]
            h = h + sum(2 * np.pi * J * spins[a, k] @ spins[b, k] for k in axes)
        generator = block_diag(-1j * commutator(h) - relaxation, 0)
        generator[:-1, -1] = relaxation @ equilibrium
        return expm(time * generator)

    def pulse(names: list[str], flip: float, axis: int = 0) -> np.ndarray:
        u = expm(-1j * np.radians(flip) * sum(total[name][axis] for name in names))
        return block_diag(np.kron(u, u.conj()), 1)

    masks = [(winding, np.append(windings == winding, winding == 0)) for winding in np.unique(windings)]

    def wind(state: State, area: float) -> State:
        wound: State = {}
        for k, rho in state.items():
            for winding, mask in masks:
                part, key = rho * mask, round(k + area * winding, 3)
                if part.any():
                    wound[key] = wound.get(key, 0) + part
        return wound

    both, transfer, short, half = list(GAMMA), free(1.89e-3), free(1e-3), free(0.5 / WIDTH)
    inept = pulse(["1H"], 90, 1) @ transfer @ pulse(both, 180) @ transfer @ pulse(["1H"], 90) @ np.append(equilibrium, 1)
    start = (pulse(["13C"], -90) - pulse(["13C"], 90)) @ inept / 2
    refocus = pulse(["1H"], 180)
    back = free(1.89e-3) @ pulse(both, 180) @ transfer @ pulse(both, 90) @ short @ pulse(["13C"], 180)

    finals, evolution = np.zeros((2 * times, len(start)), complex), np.eye(len(start))
    for n in range(times):
        rho = short @ (evolution @ (refocus @ (evolution @ start)))
        evolution = half @ evolution
        for row, sign in enumerate((1, -1)):
            state = {k: back @ part for k, part in wind({0: rho}, sign * 1e-4).items()}
            for k, part in wind(state, 2.5e-5).items():
                finals[2 * n + row] += np.sinc(k * LENGTH / (2 * np.pi)) * part

    detector, step = np.empty((points, len(start)), complex), free(1 / WIDTH, True)
    detector[0] = np.append(4 / len(zeeman) * (total["1H"][0] + 1j * total["1H"][1]).T, 0)
    for n in range(1, points):
        detector[n] = detector[n - 1] @ step
    return component["weight"] * finals @ detector.T


def hsqc(job: dict[str, Any]) -> np.ndarray:
    fid = sum(signals(component, job["times"], job["points"]) for component in job["components"])
    return reported(job, fid, fid[1::2] + fid[::2], -1j * (fid[1::2] - fid[::2]), WIDTH)
