"""Lithium in the core's Hartree-Fock potential: pair functions, and Davidson's method on the three-electron function."""

from functools import cache
from itertools import product
from math import factorial, sqrt

import numpy as np
from harness import serve
from scipy.linalg import eigh, inv
from scipy.optimize import brentq
from scipy.special import eval_legendre, roots_jacobi


@cache
def three_j(a, b, c):
    g, odd = divmod(a + b + c, 2)
    if odd or not abs(a - b) <= c <= a + b:
        return 0.0
    return (-1) ** g * triangle(a, b, c) * factorial(g) / (factorial(g - a) * factorial(g - b) * factorial(g - c))


def triangle(a, b, c):
    return sqrt(factorial(a + b - c) * factorial(a - b + c) * factorial(b + c - a) / factorial(a + b + c + 1))


def six_j(a, b, c, d, e, f):
    triads = [(a, b, c), (a, e, f), (d, b, f), (d, e, c)]
    low, high = [sum(t) for t in triads], [a + b + d + e, b + c + e + f, a + c + d + f]
    terms = (
        (-1) ** k * factorial(k + 1) / np.prod([float(factorial(abs(k - x))) for x in low + high])
        for k in range(max(low), min(high) + 1)
    )
    return np.prod([triangle(*t) for t in triads]) * sum(terms)


class Atom:
    def __init__(self, charge, elements, degree, radius, first):
        x = np.r_[-1, roots_jacobi(degree - 1, 1, 1)[0], 1]
        p = eval_legendre(degree, x)
        weights = 2 / (degree * (degree + 1) * p**2)
        slopes = np.outer(p, 1 / p) / (x[:, None] - x + np.eye(degree + 1)) - np.eye(degree + 1)
        slopes -= np.diag(slopes.sum(1))
        ratio = brentq(lambda q: first * sum(q**e for e in range(elements)) - radius, 1, 20)
        size = elements * degree + 1
        r, w, stiffness, start = np.zeros(size), np.zeros(size), np.zeros((size, size)), 0
        for e in range(elements):
            half, own = first * ratio**e / 2, slice(e * degree, (e + 1) * degree + 1)
            r[own], start = start + half * (x + 1), start + 2 * half
            w[own] += half * weights
            stiffness[own, own] += slopes.T * weights @ slopes / half
        self.r, self.root, self.radius, self.n = r[1:-1], np.sqrt(w[1:-1]), radius, size - 2
        self.stiffness = stiffness[1:-1, 1:-1] / np.outer(self.root, self.root)
        self.d = np.r_[slopes[0, 1:] * 2 / first, np.zeros(self.n - degree)] / self.root
        self.v, self.wave = cache(self.kernel), cache(self.solve_wave)
        self.h = self.stiffness / 2 - np.diag(charge / self.r)
        self.J = np.zeros(self.n)
        for _ in range(100):
            self.core = eigh(self.h + np.diag(self.J), subset_by_index=[0, 0])[1][:, 0]
            change = self.v(0) @ self.core**2 - self.J
            self.J += 0.85 * change
            if abs(change).max() < 1e-10 * charge:
                break

    def kernel(self, k):
        scale, free = 1 / (self.r * self.root), (self.r / self.radius) ** k
        green = inv(self.stiffness + np.diag(k * (k + 1) / self.r**2), check_finite=False)
        return (2 * k + 1) * green * np.outer(scale, scale) + np.outer(free, free) / self.radius

    def source(self, l, a, b):
        return np.outer(a, b) * self.v(l) / (2 * l + 1)

    def solve_wave(self, l):
        potential = np.diag(2 * self.J) - self.source(l, self.core, self.core)
        return *np.linalg.eigh(self.h + potential + np.diag(l * (l + 1) / (2 * self.r**2))), potential


def third_order(atom, max_l):
    """What each wave adds to the doubles of E2, and then to E3. The holes are 1s up, 1s down and 2s up."""
    levels, orbitals, _ = atom.wave(0)
    o, eps, alike = orbitals[:, [0, 0, 1]].T, levels[[0, 0, 1]], [[0, 2], [1], [0, 2]]
    pairs, holes = [(0, 1, 1), (2, 1, 1), (0, 2, 0.5)], range(3)
    Y = np.array([[atom.v(0) @ (a * b) for a in o] for b in o])
    second, third, waves = np.zeros((3, max_l + 1)), np.zeros(max_l + 1), []
    for l in range(max_l + 1):
        e, c, potential = atom.wave(l)
        beta = np.diag(np.trace(Y)) - potential - atom.source(l, o[0], o[0])
        alpha = beta - atom.source(l, o[2], o[2])
        u, A = [alpha, beta, alpha], {}
        free = [len(own) * (l == 0) for own in alike]
        for pair, (i, j, weight) in enumerate(pairs):
            source = atom.source(l, o[i], o[j])
            source = source if weight == 1 else source - source.T
            a, b = c[:, free[i] :], c[:, free[j] :]
            A[i, j] = a @ (a.T @ source @ b / (eps[i] + eps[j] - e[free[i] :, None] - e[free[j] :])) @ b.T
            A[j, i] = A[i, j].T.copy()
            second[pair, l] = weight * (2 * l + 1) * np.vdot(A[i, j], source)
        if l == 0:
            s = [u[i] @ o[i] for i in holes]
            t = [c[:, k:] @ (s[i] @ c[:, k:] / (eps[i] - e[k:])) for i, k in enumerate(free)]
            for i in holes:
                third[0] += t[i] @ u[i] @ t[i] + sum(t[i] * o[i] @ atom.v(0) @ (t[j] * o[j]) for j in holes)
                third[0] += 2 * sum(t[i] @ A[i, j] @ s[j] for j in holes if j != i)
                for j in alike[i]:
                    third[0] -= (t[i] @ t[j]) * (o[j] @ s[i]) + t[i] * t[j] @ Y[i, j]
                    third[0] -= 2 * sum(t[i] @ A[j, k] @ (o[k] * Y[i, j]) for k in holes if k != j)
        for i in holes:
            X = sum(A[i, j] * o[j] for j in holes if j != i)
            third[l] += 2 * t[i] @ (X * atom.v(l)).sum(1) + np.vdot(X, X @ atom.v(l))
        for i, j in A:
            weight = 0.5 if j in alike[i] else 1
            own = weight * np.vdot(A[i, j], A[i, j] @ u[j])
            for k in set(alike[j]) - {i}:
                both = A[i, j] * A[i, k]
                own -= both.sum(0) @ (Y[k, j] + weight * o[k] @ s[j]) + (weight == 1) * both.sum(1) @ Y[k, j]
            for k, m in product(alike[i], alike[j]):
                own += 0 if k == m else weight / 2 * (o[k] * o[i] @ Y[m, j]) * np.vdot(A[i, j], A[k, m])
            third[l] += (2 * l + 1) * own
        waves.append(np.array([sqrt(weight * (2 * l + 1) ** 2) * A[i, j] for i, j, weight in pairs]))
        for k, lower in enumerate(waves):
            density = np.einsum("pab,pab->ab", waves[l], lower)
            ranks = range(l - k, l + k + 1, 2)
            third[l] += (2 - (k == l)) * sum(three_j(l, rank, k) ** 2 * np.vdot(density, atom.v(rank)) for rank in ranks)
    return np.r_[second.ravel(), third]


def ground_state(atom, max_l):
    n = atom.n
    channels = [c for c in product(range(max_l + 1), repeat=3) if three_j(*c)]
    swapped = [channels.index((b, a, c)) for a, b, c in channels]
    levels, orbitals, potentials = (np.array([atom.wave(l)[k] for l in range(max_l + 1)]) for k in range(3))
    ls = np.array(channels).T
    first, second = levels[0, :2]
    gaps = levels[ls[0]][:, :, None, None] + levels[ls[1]][:, None, :, None] + levels[ls[2]][:, None, None, :]
    gaps -= 2 * first + second
    inverse = -1 / np.where(abs(gaps) < 1e-9, np.inf, gaps)

    def along(matrices, x, axis):
        m = matrices[ls[axis]]
        if axis == 0:
            return (m @ x.reshape(-1, n, n * n)).reshape(x.shape)
        return m[:, None] @ x if axis == 1 else (x.reshape(-1, n * n, n) @ m.transpose(0, 2, 1)).reshape(x.shape)

    def element(a, b, p, q, c):
        ranks = [k for k in range(abs(a - p), a + p + 1) if three_j(a, k, p) and three_j(b, k, q)]
        size = (-1) ** (a + p + c) * sqrt((2 * a + 1) * (2 * b + 1) * (2 * p + 1) * (2 * q + 1))
        terms = (three_j(a, k, p) * three_j(b, k, q) * six_j(a, b, c, q, p, k) * atom.v(k) for k in ranks)
        return size * sum(terms, np.zeros((n, n)))

    # For each l of the third electron, one matrix over the channels at every pair of points.
    groups = []
    for l in range(max_l + 1):
        pairs = [(a, b) for a, b, c in channels if c == l]
        kernel = np.array([[element(*bra, *ket, l) for ket in pairs] for bra in pairs]).transpose(2, 3, 0, 1).copy()
        groups.append((kernel, [channels.index((a, b, l)) for a, b in pairs], [channels.index((a, l, b)) for a, b in pairs]))
    in_orbitals = orbitals.transpose(0, 2, 1) @ potentials @ orbitals

    def apply(x):
        y = along(orbitals, along(orbitals, along(orbitals, x, 0), 1), 2)
        # Half of 1/r12, and 1/r13; antisymmetry gives the rest.
        z = np.zeros_like(y)
        for kernel, with_second, with_third in groups:
            z[with_second] += (kernel @ y[with_second].transpose(1, 2, 0, 3)).transpose(2, 0, 1, 3) / 2
            z[with_third] += (kernel @ y[with_third].transpose(1, 3, 0, 2)).transpose(2, 0, 3, 1)
        for axis in range(3):
            z = along(orbitals.transpose(0, 2, 1), z, axis)
        z -= along(in_orbitals, x, 0) + along(in_orbitals, x, 2) / 2
        return z - z[swapped].transpose(0, 2, 1, 3) + gaps * x

    basis, images = np.zeros((2, 40, gaps.size))
    overlaps, elements = np.zeros((2, 40, 40))
    x = np.zeros_like(gaps)
    x[0, 0, 1, 0], x[0, 1, 0, 0] = sqrt(0.5), -sqrt(0.5)
    for k in range(1, 41):
        basis[k - 1], images[k - 1] = x.ravel(), apply(x).ravel()
        overlaps[k - 1, :k], elements[k - 1, :k] = basis[:k] @ basis[k - 1], basis[:k] @ images[k - 1]
        values, vectors = eigh(elements[:k, :k], overlaps[:k, :k])
        state = (vectors[:, 0] @ basis[:k]).reshape(gaps.shape)
        x = inverse * ((vectors[:, 0] @ images[:k]).reshape(gaps.shape) - values[0] * state)
        x = (x - x[swapped].transpose(0, 2, 1, 3)) / 2
        norm = np.linalg.norm(x)
        if norm < 1e-6:
            break
        x /= norm
    d = atom.d @ orbitals[0]
    contact = 2 * np.sum(np.tensordot(state[ls[0] == 0], d, (1, 0)) ** 2) - np.sum((state[ls[2] == 0] @ d) ** 2)
    return np.array([2 * first + second + values[0], contact])


def compute(job):
    atom = Atom(3, **job["mesh"])
    return (ground_state if job["task"] == "all-order" else third_order)(atom, job["maxL"])


serve(compute)
