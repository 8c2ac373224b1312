"""Inversion recovery of a 15N nitroxide by the method of Rangel, Baveye and Robinson (2012): a 16 x 16 exponential a step."""

from typing import Any

import numpy as np
from scipy import constants
from scipy.linalg import expm
from scipy.spatial.transform import Rotation

from harness import serve

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
S = np.array([np.kron(s / 2, np.eye(2)) for s in PAULI])
I = np.array([np.kron(np.eye(2), s / 2) for s in PAULI])
NITROGEN_GAMMA = -2.7126e7


def commutator(h: np.ndarray) -> np.ndarray:
    return np.kron(h, np.eye(4)) - np.kron(np.eye(4), h.T)


def recovery(job: dict[str, Any]) -> np.ndarray:
    paths, step, field = job["samples"], job["timeStep"], job["field"]
    zeeman = np.array(job["g"]) * field * constants.value("Bohr magneton") / constants.hbar
    hyperfine = 2e6 * np.pi * np.array(job["hyperfine"])
    nuclear = -NITROGEN_GAMMA * field * I[2]
    operators = [*S, *(s @ i for s in S for i in I), nuclear]
    generators = np.array([-1j * step * commutator(h).ravel() for h in operators])

    equilibrium = -(zeeman.mean() * S[2] + hyperfine.mean() * sum(s @ i for s, i in zip(S, I)) + nuclear)
    pulse = expm(-1j * np.pi * S[0])
    deviation = np.tile((pulse @ equilibrium @ pulse.conj().T - equilibrium).reshape(16, 1), (paths, 1, 1))
    detector = S[2].ravel() / np.trace(S[2] @ equilibrium)

    random = np.random.default_rng(1)
    orientation = Rotation.random(paths, random_state=1)
    curve = []
    for k in range(job["steps"] + 1):
        if k % job["stride"] == 0:
            curve.append(1 + (detector @ deviation.mean(axis=0)).real[0])
        r = orientation.as_matrix()
        g, a = ((r * values) @ r.transpose(0, 2, 1) for values in (zeeman, hyperfine))
        weights = np.column_stack([g[:, 2], a.reshape(paths, 9), np.ones(paths)])
        deviation = expm((weights @ generators).reshape(paths, 16, 16)) @ deviation
        orientation *= Rotation.from_rotvec(random.normal(0, np.sqrt(2 * job["diffusion"] * step), (paths, 3)))
    return np.array(curve)


serve(recovery)
