"""A powder spectrum by batched diagonalisation on a grid of directions and fields, in MHz and mT.

Resonances are the roots of cubic Hermite splines between the fields. They are binned, and broadened by FFT.
"""

from functools import reduce
from itertools import product
from typing import Any

import numpy as np
from harness import serve

BOHR, NUCLEAR, BOLTZMANN, FREE_G = 13.99624493, 7.622593229e-3, 20836.61912, 2.00231930436
ENTRIES_AT_ONCE = 2_000_000


def spin_matrices(spin: float) -> np.ndarray:
    m = np.arange(spin, -spin - 1, -1)
    plus = np.diag(np.sqrt(spin * (spin + 1) - m[1:] * (m[1:] + 1)), 1)
    return np.array([(plus + plus.T) / 2, (plus - plus.T) / 2j, np.diag(m)])


def zero_field(model: dict[str, Any]) -> np.ndarray:
    x, y, z = spin_matrices(model["spin"])
    one = np.eye(len(z))
    square = model["spin"] * (model["spin"] + 1)
    plus4 = np.linalg.matrix_power(x + 1j * y, 4)
    axial4 = 35 * z**4 - (30 * square - 25) * z**2 + (3 * square**2 - 6 * square) * one
    second = model["D"] * (z @ z - square / 3 * one) + model["E"] * (x @ x - y @ y)
    return second + model["B40"] * axial4 + model["B44"] * (plus4 + plus4.T) / 2


def operators(model: dict[str, Any], nuclei: tuple[dict[str, Any], ...]) -> tuple[np.ndarray, np.ndarray]:
    """H₀ and the three components of G in H = H₀ + B·G."""
    spins = [spin_matrices(spin) for spin in [model["spin"], *(each["spin"] for each in nuclei)]]

    def on(site: int, matrix: np.ndarray) -> np.ndarray:
        return reduce(np.kron, [matrix if k == site else np.eye(len(each[0])) for k, each in enumerate(spins)])

    electron = np.array([on(0, each) for each in spins[0]])
    zero, moment = on(0, zero_field(model)), BOHR * np.array(model["g"])[:, None, None] * electron
    for site, nucleus in enumerate(nuclei, 1):
        own = np.array([on(site, each) for each in spins[site]])
        zero = zero + np.einsum("ab,aij,bjk->ik", np.array(nucleus["hyperfine"]), electron, own, optimize=True)
        moment = moment - NUCLEAR * nucleus["g"] * own
    return zero, moment


def directions(count: int, azimuths: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Polar angles and weights: a meridian, or a Fibonacci lattice over so large a range of azimuths."""
    steps = (np.arange(count) + 0.5) / count
    if azimuths == 0:
        theta = steps * np.pi / 2
        return theta, 0 * theta, np.sin(theta) / np.sin(theta).sum()
    return np.arccos(steps), azimuths * ((np.arange(count) + 0.5) * 0.6180339887498949 % 1), np.full(count, 1 / count)


def resonances(model: dict[str, Any], zero: np.ndarray, moment: np.ndarray, theta: np.ndarray, phi: np.ndarray) -> tuple[np.ndarray, ...]:
    """The direction, field and area of every line."""
    fields = np.linspace(*model["knots"])
    along = np.tensordot(np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], 1), moment, 1)
    across = [
        np.tensordot(np.stack(axis, 1), moment, 1)[:, None]
        for axis in ([np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)], [-np.sin(phi), np.cos(phi), 0 * phi])
    ]
    if np.abs(along.imag).max() + np.abs(zero.imag).max() < 1e-9:
        zero, along, across = zero.real, along.real, [across[0].real, across[1].imag]
    energies, states = np.linalg.eigh(zero + fields[:, None, None] * along[:, None])
    slopes = np.sum(states.conj() * (along[:, None] @ states), axis=2).real
    adjoint = np.ascontiguousarray(states.conj().swapaxes(2, 3))
    strengths = sum(np.abs(adjoint @ (each @ states)) ** 2 for each in across) * 2 / (FREE_G * BOHR) ** 2
    lower, upper = np.triu_indices(len(zero), 1)
    detunings = energies[..., upper] - energies[..., lower] - model["frequency"]
    place, knot, pair = np.nonzero((detunings[:, :-1] < 0) != (detunings[:, 1:] < 0))
    u, v, step = lower[pair], upper[pair], fields[1] - fields[0]
    if model["temperature"]:
        weights = np.exp((energies[..., :1] - energies) / (BOLTZMANN * model["temperature"]))
        weights /= weights.sum(axis=2, keepdims=True)
        strengths *= weights[..., :, None] - weights[..., None, :]
    else:
        strengths *= (2 * model["spin"] + 1) / len(zero)
    f0, f1 = (detunings[place, k, pair] for k in (knot, knot + 1))
    d0, d1 = (step * (slopes[place, k, v] - slopes[place, k, u]) for k in (knot, knot + 1))
    c2, c3 = 3 * (f1 - f0) - 2 * d0 - d1, 2 * (f0 - f1) + d0 + d1
    t = f0 / (f0 - f1)
    for _ in range(3):
        slope = d0 + t * (2 * c2 + 3 * t * c3)
        t = np.clip(t - (f0 + t * (d0 + t * (c2 + t * c3))) / slope, 0, 1)
    strength = (1 - t) * strengths[place, knot, u, v] + t * strengths[place, knot + 1, u, v]
    # At the tip of a loop the slope vanishes, and a single line would swamp the sum.
    steepness = np.maximum(np.abs(slope), np.abs(f1 - f0) / 2) / step
    return place, fields[knot] + t * step, strength * FREE_G * BOHR / steepness


def spectrum(model: dict[str, Any]) -> np.ndarray:
    axis = np.linspace(*model["field"])
    width = model["gaussian"] + model["lorentzian"]
    step, start = width / 60, min(axis[0], model["knots"][0]) - 20 * width
    size = 2 ** int(np.ceil(np.log2((max(axis[-1], model["knots"][1]) + 20 * width - start) / step)))
    bins = np.zeros(size)
    theta, phi, weights = directions(model["directions"], model["azimuths"])
    for nuclei in product(*model["nuclei"]):
        zero, moment = operators(model, nuclei)
        share = np.prod([each["share"] for each in nuclei])
        batch = max(1, ENTRIES_AT_ONCE // (model["knots"][2] * zero.size))
        for first in range(0, len(theta), batch):
            place, field, area = resonances(model, zero, moment, theta[first : first + batch], phi[first : first + batch])
            area *= share * weights[first + place]
            index, rest = np.divmod((field - start) / step, 1)
            bins += np.bincount(index.astype(int), area * (1 - rest), size) + np.bincount(index.astype(int) + 1, area * rest, size)
    k = 2 * np.pi * np.fft.rfftfreq(size, step)
    factor = np.exp(-((k * model["gaussian"]) ** 2) / (16 * np.log(2)) - k * model["lorentzian"] / 2) * (1j * k) ** model["harmonic"]
    return np.interp(axis, start + step * np.arange(size), np.fft.irfft(np.fft.rfft(bins) * factor) / step)


serve(spectrum)
