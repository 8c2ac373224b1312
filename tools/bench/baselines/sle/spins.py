"""The spin Hamiltonian as commutator superoperators, in rad/ns and mT."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from .angular import SPHERICAL_TENSORS, spin_matrices

MEGAHERTZ = 2e-3 * np.pi
BOHR_MAGNETON = 13.9962449171 * MEGAHERTZ
NITROGEN_14 = 3.077706e-3 * MEGAHERTZ


@dataclass
class Interaction:
    """H(Ω) = isotropic + Σ D²_mk(Ω) components[k] operators[m], times the field if `zeeman`."""

    isotropic: np.ndarray
    components: np.ndarray
    operators: np.ndarray
    zeeman: bool


@dataclass
class Spins:
    interactions: list[Interaction]
    detected: np.ndarray  # S₊, normalised
    order: np.ndarray  # the total coherence order of each |m><m′|
    gamma: float


def _commutator(operators: np.ndarray) -> np.ndarray:
    n = operators.shape[-1]
    unit = np.eye(n)
    left = np.einsum("...ac,bd->...abcd", operators.real, unit)
    right = np.einsum("ac,...db->...abcd", unit, operators.real)
    return (left - right).reshape(*operators.shape[:-2], n * n, n * n)


def _rotation(degrees: list[float]) -> np.ndarray:
    return Rotation.from_euler("ZYZ", degrees, degrees=True).as_matrix()


def build_spins(model: dict[str, Any]) -> Spins:
    """One electron and at most one 14N, with all tensors in the diffusion frame."""
    hyperfine = model.get("hyperfine")
    electron, nucleus = spin_matrices(model["spin"]), spin_matrices(1 if hyperfine else 0)
    S = np.kron(electron, np.eye(nucleus.shape[-1]))
    I = np.kron(np.eye(electron.shape[-1]), nucleus)
    field = np.multiply.outer([0, 0, 1], np.eye(S.shape[-1]))
    to_diffusion = _rotation(model.get("diffusionFrame", [0, 0, 0])).T

    def bilinear(a: np.ndarray, principal: np.ndarray, axes: np.ndarray, b: np.ndarray) -> Interaction:
        products = a[:, None] @ b[None, :]
        return Interaction(
            isotropic=_commutator(principal.mean() * np.trace(products)),
            components=np.tensordot(SPHERICAL_TENSORS.conj(), axes * (principal - principal.mean()) @ axes.T),
            operators=_commutator(np.tensordot(SPHERICAL_TENSORS, products)),
            zeeman=a is field,
        )

    g = BOHR_MAGNETON * np.array(model["g"])
    interactions = [bilinear(field, g, to_diffusion, S)]
    if hyperfine:
        interactions[0].isotropic -= NITROGEN_14 * _commutator(I[2])
        axes = to_diffusion @ _rotation(model.get("hyperfineFrame", [0, 0, 0]))
        interactions.append(bilinear(S, MEGAHERTZ * np.array(hyperfine), axes, I))
    if "zeroField" in model:
        principal = MEGAHERTZ * model["zeroField"] * np.array([-1, -1, 2]) / 3
        interactions.append(bilinear(S, principal, to_diffusion, S))

    raising = (S[0] + 1j * S[1]).real.ravel()
    m = np.diag(S[2] + I[2]).real
    order = np.rint(np.subtract.outer(m, m)).astype(int).ravel()
    return Spins(interactions, raising / np.linalg.norm(raising), order, g.mean())
