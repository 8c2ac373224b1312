/** From the job's terms to tensors that are functions of the geometry. */
import { below, constants, dot, JobError, rotation, tensorOf, vectorOf } from '@spindrift/core';
import type { JobPath, PrepareContext, QuantityKind, SpinSystem, Vector } from '@spindrift/core';
import { embeddedLinearAlgebra as la, largest, range, realMatrix, total } from '@spindrift/numerics';
import { lengthOf, plus, turned, type Valence } from '../geometry.js';
import type { Nucleus, OperatorKind } from '../molecule.js';
import type { Term } from '../schema.js';
import { COUPLING, DIPOLE, ELECTRON_MASS, NUCLEAR_MAGNETON, POLARIZABILITY, SHIELDING } from '../units.js';
import { expansionOf, fittedToPoints } from './expansion.js';

/** One term on one site or pair. Its value is the sum of both parts, with nine components by rows, or three. */
export interface Source {
  readonly kind: OperatorKind;
  /** Sources of one family on equivalent sites say the same, where those of different families add up. */
  readonly family: string;
  readonly sites: readonly number[];
  readonly path: JobPath;
  /** In the frame of the positions of a rigid rotor, or the bisector frame of a triatomic. */
  inBody(shape: Valence | undefined): number[];
  /** In the frame of these positions. */
  fromPositions?(positions: readonly Vector[]): number[];
}

export interface Setting extends Pick<SpinSystem, 'sitesOf'> {
  readonly nuclei: readonly Nucleus[];
  /** In electron masses. */
  readonly masses: readonly number[];
  readonly isRigid: boolean;
}

const { vacuumPermeability, planck, bohrRadius, elementaryCharge, nuclearMagneton } = constants;
const MAGNETIC = vacuumPermeability / (4 * Math.PI);
const QUANTITIES: Partial<Record<Term['kind'], QuantityKind | 'number'>> = {
  'rotational-zeeman': 'number',
  shielding: SHIELDING,
  polarizability: POLARIZABILITY,
  'electric-dipole': DIPOLE,
};

const zeros = (count = 9): number[] => range(count).fill(0);
/** r²·1 − weight·r·rᵀ */
function across(r: Vector, weight = 1): number[] {
  const [own, square]: [number[], number] = [[], dot(r, r)];
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) own.push((i === j ? square : 0) - weight * r[i] * r[j]);
  return own;
}

function dipolar(a: Nucleus, b: Nucleus, r: Vector): number[] {
  const strength = (1e9 * MAGNETIC * planck * a.gamma * b.gamma) / bohrRadius ** 3;
  return across(r, 3).map((own) => (strength * own) / lengthOf(r) ** 5);
}

/** (μ0/4π)(e·g·μ_N·ħ/h) Σ Z_j (r²·1 − r·rᵀ)/r³ · 𝐈⁻¹: the field of the other nuclei as they circle this one. */
function bareSpinRotation({ nuclei, masses }: Setting, site: number, positions: readonly Vector[]): number[] {
  const centre = vectorOf((axis) => total(positions.map((own, k) => masses[k] * own[axis])) / total(masses));
  const [inertia, field] = [new Float64Array(9), new Float64Array(9)];
  positions.forEach((own, k) => {
    const r = plus(own, positions[site], -1);
    across(plus(own, centre, -1)).forEach((value, at) => (inertia[at] += masses[k] * value));
    if (k !== site) across(r).forEach((value, at) => (field[at] += (nuclei[k].charge * value) / lengthOf(r) ** 3));
  });
  // Collinear nuclei have no moment about their axis, and no field along it.
  for (const at of [0, 4, 8]) inertia[at] += 1e-13 * largest(inertia);
  const moment = (nuclei[site].gamma / NUCLEAR_MAGNETON) * nuclearMagneton;
  const strength = (1e-3 * MAGNETIC * elementaryCharge * moment) / (2 * Math.PI * ELECTRON_MASS * bohrRadius ** 3);
  const { data } = la.solve(realMatrix(3, 3, inertia), realMatrix(3, 3, field));
  return range(9).map((at) => strength * data[3 * (at % 3) + Math.floor(at / 3)]);
}

function sitesFor(term: Term, { nuclei, sitesOf }: Setting): number[][] {
  const all = range(nuclei.length);
  if (term.kind === 'dipolar' || term.kind === 'scalar') {
    const pair = term.between?.flatMap((own, k) => sitesOf(own, ['between', k]));
    if (pair && pair[0] === pair[1]) throw new JobError(['between'], 'needs two different nuclei');
    return pair
      ? [pair]
      : all.flatMap((b) => range(b).map((a) => [a, b])).filter((own) => own.every((i) => nuclei[i].spin > 0));
  }
  if (term.kind !== 'spin-rotation' && term.kind !== 'shielding' && term.kind !== 'quadrupole') return [[]];
  const least = term.kind === 'quadrupole' ? 1 : 0.5;
  const sites = (term.site === undefined ? all : sitesOf(term.site, ['site'])).filter(
    (site) => nuclei[site].spin >= least,
  );
  if (sites.length === 0) throw new JobError(['site'], `a ${term.kind} term needs a spin of at least ${least}`);
  return sites.map((site) => [site]);
}

function constantOf(term: Exclude<Term, { kind: 'dipolar' }>): number[] | undefined {
  if (term.kind === 'electric-dipole') return term.vector && [...term.vector];
  if (term.kind !== 'quadrupole') return (term.kind === 'scalar' ? term.J : term.tensor)?.flat();
  const { tensor, coupling, eta = 0 } = term;
  if (tensor && coupling !== undefined)
    throw new JobError(['tensor'], 'cannot stand beside "coupling"; give one of them');
  if (coupling === undefined && term.eta !== undefined) throw new JobError(['eta'], 'needs "coupling"');
  if (tensor && Math.abs(tensor[0][0] + tensor[1][1] + tensor[2][2]) > 1e-3 * largest(tensor.flat()))
    throw new JobError(['tensor'], 'must be traceless');
  const principal = [(eta - 1) / 2, (-eta - 1) / 2, 1];
  return coupling === undefined ? tensor?.flat() : tensorOf((i, j) => (i === j ? coupling * principal[i] : 0)).flat();
}

/** `residual` is that of a fit to points, over their largest value. */
export async function sourcesOf(term: Term, path: JobPath, setting: Setting, context: PrepareContext) {
  const { nuclei, isRigid } = setting;
  const everywhere = sitesFor(term, setting);
  if (term.kind === 'dipolar') {
    const sources = everywhere.map(([a, b]): Source => ({
      kind: 'spin-spin',
      family: term.kind,
      sites: [a, b],
      path,
      inBody: () => zeros(),
      fromPositions: (positions) => dipolar(nuclei[a], nuclei[b], plus(positions[b], positions[a], -1)),
    }));
    return { sources };
  }

  const shaped = (['expansion', 'points'] as const).find((key) => term[key]);
  if (shaped && isRigid)
    throw new JobError([shaped], 'needs the rotor model triatomic; a rigid rotor has one geometry');
  const [count, quantity] = [term.kind === 'electric-dipole' ? 3 : 9, QUANTITIES[term.kind] ?? COUPLING];
  const given = constantOf(term);
  const [scale, sign] =
    term.kind === 'spin-rotation' ? [term.nuclearScale, term.convention === 'spcat' ? -1 : 1] : [undefined, 1];
  if (!given && !shaped && scale === undefined)
    throw new JobError([{ scalar: 'J', 'electric-dipole': 'vector' }[term.kind as string] ?? 'tensor'], 'is missing');
  const constant = turned(rotation(term.frame), given ?? zeros(count));
  const { expansion, points } = term;
  const fit = points && (await below(['points'], () => fittedToPoints(points, count, quantity, context)));
  const polynomials = [
    ...(expansion ? [below(['expansion'], () => expansionOf(expansion, quantity))] : []),
    ...(fit ? [fit.polynomial] : []),
  ];
  const sources = everywhere.map((sites): Source => ({
    kind: term.kind === 'scalar' ? 'spin-spin' : term.kind,
    family: term.kind,
    sites,
    path,
    inBody(shape) {
      const sum = [...constant];
      if (shape) for (const add of polynomials) add(sum, shape);
      return sum.map((value) => sign * value);
    },
    // The bare tensor is physics, so it has its sign in either convention.
    fromPositions:
      scale === undefined
        ? undefined
        : (positions) => bareSpinRotation(setting, sites[0], positions).map((own) => scale * own),
  }));
  return { sources, residual: fit?.residual };
}
