"""The three lowest J = 0 states of even j of X3 in cm-1, by Lanczos on a whole product grid. Arguments: surface, mass in u."""

import json
import sys

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh
from scipy.special import eval_legendre, roots_legendre

HARTREE = 219474.6313632
fit, mass = json.load(open(sys.argv[1])), float(sys.argv[2]) * 1822.888486


def sine_grid(start, end, n, mu):
    k = np.arange(1, n + 1)
    u = np.sqrt(2 / (n + 1)) * np.sin(np.pi * np.outer(k, k) / (n + 1))
    return start + (end - start) * k / (n + 1), u * (np.pi * k / (end - start)) ** 2 @ u / (2 * mu)


def polynomial(x, re):
    z = (2 * x[2] - x[0] - x[1]) / 6**0.5 + 1j * (x[1] - x[0]) / 2**0.5
    breathing = (1 - np.exp(-fit["beta"] * x / re)).sum(0) / fit["beta"] / 3**0.5
    return sum(c * breathing**n * abs(z) ** p * np.cos(k * np.angle(z)) for n, p, k, c in fit["terms"])


(r, along_r), (R, along_R) = sine_grid(0.6, 3.7, 22, mass / 2), sine_grid(0, 3.2, 25, 2 * mass / 3)
(cosine, weight), j = roots_legendre(36), np.arange(0, 33, 2)
a, b, c = np.meshgrid(r, R, cosine, indexing="ij")
re = float(fit["re"].split()[0])
x = np.array([np.sqrt(a * a / 4 + b * b + a * b * c), np.sqrt(a * a / 4 + b * b - a * b * c), a]) - re
V = np.minimum(200000, np.max([polynomial(t / 16 * x, re) for t in range(1, 17)], 0)) / HARTREE
P = eval_legendre(j[:, None], cosine) * np.sqrt(np.outer(j + 0.5, weight))
spin = np.multiply.outer(1 / (mass * a[..., 0] ** 2) + 3 / (4 * mass * b[..., 0] ** 2), j * (j + 1))
# A ceiling on the barrier near R = 0, which no low state enters, shortens the iteration.
spin = np.minimum(spin, 3)


def apply(vector):
    psi = vector.reshape(spin.shape)
    return (np.tensordot(along_r, psi, 1) + along_R @ psi + spin * psi + (psi @ P * V) @ P.T).ravel()


values = eigsh(LinearOperator((spin.size,) * 2, apply, dtype=float), 3, which="SA", tol=1e-9, ncv=60)[0]
print(json.dumps(list(values * HARTREE)))
