/** The rotations that leave a molecule unchanged, and the frame in which they show. */
import {
  applied,
  couplingMatrix,
  cross,
  isotropicPart,
  kronecker,
  rotation,
  spinRotation,
  tensorOf,
  transformed,
  transposed,
  vectorOf,
} from '@spindrift/core';
import type { Coupling, Orientation, Tensor } from '@spindrift/core';
import { diagonalOf, frameOf, principalAxes } from '@spindrift/magnetic-response';
import type { DenseMatrix } from '@spindrift/numerics';
import { numbersOf, type Molecule } from './molecule.js';
import { localOperators, ROUNDING } from './operators.js';

/** The directions that are distinct: one, the θ of `meridian`, or a region of the grids. */
export type Symmetry = 'isotropic' | 'meridian' | 'octant' | 'quadrant' | 'hemisphere' | 'sphere';

export const NO_TURN: Orientation = [0, 0, 0];
const RANKING: readonly Symmetry[] = ['isotropic', 'meridian', 'octant', 'quadrant', 'hemisphere', 'sphere'];
const X_AS_Z: Orientation = [0, Math.PI / 2, Math.PI / 2];
const Y_AS_Z: Orientation = [Math.PI / 2, Math.PI / 2, Math.PI];

export const isAtLeast = (a: Symmetry, b: Symmetry): boolean => RANKING.indexOf(a) <= RANKING.indexOf(b);

/** The molecule as it is seen from a frame. */
export function seenFrom(molecule: Molecule, frame: Orientation): Molecule {
  if (frame.every((angle) => angle === 0)) return molecule;
  const axes = transposed(rotation(frame));
  const turned = (tensor: Tensor): Tensor => tensorOf((i, j) => applied(axes, applied(tensor, axes[j]))[i]);
  const back: Orientation = [-frame[2], -frame[1], -frame[0]];
  const couplings = molecule.couplings.map((coupling): Coupling => {
    if (coupling.form === 'linear') return { ...coupling, vector: applied(axes, coupling.vector) };
    if (coupling.form !== 'operator') return { ...coupling, tensor: turned(coupling.tensor) };
    if (coupling.rank === 0) return coupling;
    const unitary = coupling.sites.map((site) => spinRotation(molecule.spins[site], back)).reduce(kronecker);
    return { ...coupling, matrix: transformed(coupling.matrix, unitary) };
  });
  return { ...molecule, couplings, g: molecule.g.map(turned) };
}

/** What the couplings and g-tensors keep: total m, its parity (a twofold z axis), reality (a twofold y axis), a twofold x axis, and time reversal. */
export function invariances({
  spins,
  couplings,
  g,
}: Molecule): Record<'axial' | 'twofold' | 'real' | 'aboutX' | 'even', boolean> {
  const kept = { axial: true, twofold: true, real: true, aboutX: true, even: true };
  for (const { sites, matrix } of localOperators(spins, couplings)) {
    const { rows, data } = matrix;
    const steps = sites.reduce(
      (all, site) => all.flatMap((step) => Array.from({ length: 2 * spins[site] + 1 }, (_, k) => step + k)),
      [0],
    );
    const slack = 4 * ROUNDING * data.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (let at = 0; at < data.length; at += 2) {
      if (data[at] === 0 && data[at + 1] === 0) continue;
      const change = steps[Math.floor(at / 2 / rows)] - steps[(at / 2) % rows];
      const [sign, mirrored] = [change % 2 === 0 ? 1 : -1, data.length - 2 - at];
      kept.axial &&= change === 0;
      kept.twofold &&= sign > 0;
      kept.real &&= data[at + 1] === 0;
      kept.aboutX &&= data[sign > 0 ? at + 1 : at] === 0;
      kept.even &&= Math.abs(data[at] - sign * data[mirrored]) <= slack;
      kept.even &&= Math.abs(data[at + 1] + sign * data[mirrored + 1]) <= slack;
    }
  }
  for (const tensor of g) {
    const [[xx, xy, xz], [yx, yy, yz], [zx, zy]] = tensor;
    const vanish = (...values: number[]): boolean => Math.hypot(...values) <= ROUNDING * Math.hypot(...tensor.flat());
    kept.axial &&= vanish(xz, yz, zx, zy, xx - yy, xy + yx);
    kept.twofold &&= vanish(xz, yz, zx, zy);
    kept.real &&= vanish(xy, yx, yz, zy);
    kept.aboutX &&= vanish(xy, yx, xz, zx);
  }
  return kept;
}

/** In the molecule's present frame. */
export function symmetryOf(molecule: Molecule): Symmetry {
  const { axial, twofold, real, even } = invariances(molecule);
  if (!even) return 'sphere';
  if (axial) return invariances(seenFrom(molecule, X_AS_Z)).axial ? 'isotropic' : 'meridian';
  return twofold ? (real ? 'octant' : 'quadrant') : 'hemisphere';
}

const knownProducts = new Map<number, DenseMatrix[]>();

/** S_a·S_b, by rows. Every job of a fit asks for them. */
function productsOf(spin: number): DenseMatrix[] {
  const products =
    knownProducts.get(spin) ??
    Array.from({ length: 9 }, (_, at) => {
      const tensor = tensorOf((i, j) => Number(3 * i + j === at));
      return couplingMatrix({ form: 'quadratic', sites: [0], tensor }, [spin], [0, 0, 0]);
    });
  if (spin <= 10) knownProducts.set(spin, products);
  return products;
}

/** A mixture of all that is of rank 2. Any axis of symmetry is one of its principal axes. */
function secondRankOf({ spins, couplings, g }: Molecule): number[] {
  const tensors = couplings.flatMap((coupling): Tensor[] => {
    if (coupling.form !== 'operator') return coupling.form === 'linear' ? [] : [coupling.tensor];
    if (coupling.sites.length > 1) return [];
    const products = productsOf(spins[coupling.sites[0]]);
    return [tensorOf((a, b) => diagonalOf(products[3 * a + b], coupling.matrix).reduce((sum, value) => sum + value))];
  });
  const sum = new Array<number>(9).fill(0);
  for (const [index, tensor] of [...tensors, ...g].entries()) {
    const size = Math.hypot(...tensor.flat());
    if (size === 0) continue;
    const axial = vectorOf((i) => (tensor[(i + 1) % 3][(i + 2) % 3] - tensor[(i + 2) % 3][(i + 1) % 3]) / size);
    const part = tensorOf(
      (i, j) =>
        (tensor[i][j] + tensor[j][i] - 2 * Number(i === j) * isotropicPart(tensor)) / size + axial[i] * axial[j],
    );
    part.flat().forEach((value, at) => (sum[at] += Math.sqrt(index + 2) * value));
  }
  return sum;
}

export function findSymmetry(molecule: Molecule): { symmetry: Symmetry; frame: Orientation } {
  let best = { symmetry: symmetryOf(molecule), frame: NO_TURN };
  if (best.symmetry === 'sphere' || isAtLeast(best.symmetry, 'meridian')) return best;
  const tensor = secondRankOf(molecule);
  const { axes } = principalAxes(tensor);
  const [x, y] = [0, 3].map((at) => vectorOf((i) => axes[at + i]));
  const z = cross(x, y);
  const isPrincipal = (axis: number): boolean =>
    [1, 2].every((k) => Math.abs(tensor[3 * axis + ((axis + k) % 3)]) < 1e-6 * (1 + Math.hypot(...tensor)));
  const { twofold, real, aboutX } = invariances(seenFrom(molecule, frameOf(x, z)));
  const frames = [
    ...[X_AS_Z, Y_AS_Z].filter((_, axis) => isPrincipal(axis)),
    ...[frameOf(x, z), frameOf(y, x), frameOf(z, y)].filter((_, k) => [twofold, aboutX, real][k]),
  ];
  for (const frame of frames) {
    const symmetry = symmetryOf(seenFrom(molecule, frame));
    if (!isAtLeast(best.symmetry, symmetry)) best = { symmetry, frame };
  }
  return best;
}

/** What the molecule has besides isotropic exchange and isotropic g, if anything. */
export function anisotropyIn({ couplings, g }: Molecule): string | undefined {
  const isScalar = (tensor: Tensor): boolean =>
    tensor.every((row, i) =>
      row.every((value, j) => Math.abs(value - (i === j ? tensor[0][0] : 0)) <= ROUNDING * Math.abs(tensor[0][0])),
    );
  if (!g.every(isScalar)) return 'an anisotropic g';
  const other = couplings.find((coupling) =>
    coupling.form === 'bilinear' ? !isScalar(coupling.tensor) : numbersOf(coupling).some((value) => value !== 0),
  );
  return other && `a term of the kind ${other.kind} that is not isotropic exchange`;
}

/** Of a molecule whose g are isotropic. */
export function hasOneG({ g, spins }: Molecule): boolean {
  const present = g.filter((_, site) => spins[site] > 0).map(isotropicPart);
  return present.every((value) => Math.abs(value - present[0]) <= ROUNDING * Math.abs(value));
}
