"""A slow-motion cw EPR spectrum in a given basis, after Lehner and Stoll (2020)."""

from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .angular import wigner_row
from .body import Body
from .potential import Potential
from .space import Space
from .spins import Spins, build_spins
from .sweep import Sweep


def _connected(matrices: list[sparse.coo_matrix]) -> np.ndarray:
    """The body states reached from L = 0. This finds the even-K and axial symmetries."""
    _, labels = connected_components(sum(abs(matrix) for matrix in matrices), directed=False)
    return labels == labels[0]


def _hamiltonian(space: Space, spins: Spins, tensors: list[sparse.coo_matrix]) -> list[sparse.csr_matrix]:
    """The commutator with H at zero field, and its derivative by the field."""
    unit = sparse.identity(tensors[0].shape[0], format="coo")
    parts = [sparse.csr_matrix((space.size, space.size))] * 2
    for interaction, tensor in zip(spins.interactions, tensors):
        anisotropic = space.operator(tensor, interaction.operators)
        parts[interaction.zeeman] += anisotropic + space.operator(unit, interaction.isotropic[None])
    return parts


def _isotropic_medium(settings: dict[str, Any], spins: Spins, rates: np.ndarray, sweep: Sweep) -> np.ndarray:
    body = Body(settings["basis"])
    tensors = [body.tensor(interaction.components) for interaction in spins.interactions]
    diffusion = body.diffusion(rates)
    # M minus the coherence order is conserved, so each spin state has one M.
    states = np.flatnonzero(abs(spins.order - 1) <= settings["basis"]["M"])
    space = Space(body.L, _connected([diffusion, *tensors]), spins.order[states] - 1, states)
    zero_field, zeeman = _hamiltonian(space, spins, tensors)
    constant = space.operator(diffusion, np.eye(spins.order.size)[None]) + 1j * zero_field
    start = (space.body == 0) * spins.detected[space.spin]
    if settings["sweep"] == "shift-invert":
        return sweep.shift_inverted(constant, 1j * zeeman, start)
    nodes = sweep.nodes(settings["nodes"])
    return sweep.interpolated(nodes, [(constant + 1j * node * zeeman).dot for node in nodes], start)


def _product(diffusion: np.ndarray, hamiltonian: sparse.csr_matrix, vector: np.ndarray) -> np.ndarray:
    """Γ is real, nearly dense and acts on orientations only, so BLAS applies it to all spin states at once."""
    result = hamiltonian @ vector
    result += (diffusion @ vector.view(float).reshape(len(diffusion), -1)).ravel().view(complex)
    return result


def _director_average(
    settings: dict[str, Any], spins: Spins, rates: np.ndarray, sweep: Sweep, terms: list[dict[str, float]]
) -> np.ndarray:
    """MOMD in the laboratory frame: H is built once, and the potential turns with the director."""
    body = Body(settings["basis"])
    potential = Potential(terms, body.largest)
    tensors = [body.tensor(interaction.components) for interaction in spins.interactions]
    free = body.diffusion(rates)
    drifts = [(np.arange(row.size) - row.size // 2, body.tensor(row)) for row in potential.drift(rates)]
    connected = _connected([free, *tensors, *(drift for _, drift in drifts)])

    M, count = np.arange(-settings["basis"]["M"], settings["basis"]["M"] + 1), spins.order.size
    orientations = Space(body.L, connected, M, np.zeros_like(M))
    space = Space(body.L, connected, np.repeat(M, count), np.tile(np.arange(count), M.size))
    zero_field, zeeman = _hamiltonian(space, spins, tensors)
    nodes = sweep.nodes(settings["nodes"])
    hamiltonians = [1j * (zero_field + node * zeeman) for node in nodes]
    root = body.real_vector(potential.root_population(body.L, body.K))[orientations.body]

    # The spectrum is even in cos(tilt), so the positive half of a symmetric rule serves.
    cosines, weights = np.polynomial.legendre.leggauss(2 * settings["directors"])
    spectra = []
    for cosine in cosines[cosines > 0]:
        diffusion = orientations.operator(free, np.ones((1, 1, 1))).toarray()
        for m, drift in drifts:
            diffusion += orientations.operator(drift, wigner_row(m[-1], m, cosine)[:, None, None]).toarray()
        start = np.outer(root * wigner_row(body.L[orientations.body], orientations.M, cosine), spins.detected)
        products = [partial(_product, diffusion, hamiltonian) for hamiltonian in hamiltonians]
        spectra.append(sweep.interpolated(nodes, products, start.ravel()))
    return weights[cosines > 0] @ np.array(spectra)


def spectrum(request: dict[str, Any]) -> np.ndarray:
    """`model` and `settings` are described in `src/suites/sle/model.ts`."""
    model, settings = request["model"], request["settings"]
    spins = build_spins(model)
    rates = 1e-9 * np.array(model["diffusion"])
    sweep = Sweep(model, spins.gamma, settings["tolerance"])
    if "potential" in model:
        return _director_average(settings, spins, rates, sweep, model["potential"])
    return _isotropic_medium(settings, spins, rates, sweep)
