/** Dense diagonalisation: of the whole matrix, of its blocks of total m, or in a reduced basis. */
import { defineKernel, vectorOf, zeemanBasis, type Vector } from '@spindrift/core';
import { principalAxes, type Context, type Direction } from '@spindrift/magnetic-response';
import type { Eigensystem, SparseMatrix } from '@spindrift/numerics';
import { combination } from '../matrices.js';
import { AXES, stateCount, unit, type Molecule } from '../system/molecule.js';
import { basesOf } from '../system/operators.js';
import { addTo, layoutOf, ROW, rowOf, type Evaluate, type Request, type Sums } from '../thermal/request.js';
import type { Plan } from './plan.js';
import { candidates, reducedSpaces, type Reduction } from './reduced.js';
import { ResponseMatrix, suitsResponseMatrix } from './response-matrix.js';
import { spacesOf, symmetricSpace } from './space.js';
import type { CountedBlock } from './symmetric.js';
import { addSums, diagonalise, joined, spectrumOf, type Spectrum } from './spectrum.js';

export interface Reduced extends Reduction {
  readonly zeroField: Eigensystem;
}

interface Unit {
  readonly molecule: Molecule;
  readonly isBlocked: boolean;
  /** In place of the plain blocks of total m. */
  readonly symmetric?: readonly CountedBlock[];
  readonly reduced?: Reduced;
  readonly request: Request;
  readonly directions: readonly Direction[];
  readonly fields: readonly number[];
}

/** Floating-point operations of a unit: about 30 ms, which dwarfs building its operators. */
const UNIT = 2e8;
/** A ratio of principal susceptibilities. */
const SHARP = 3;
/** Four directions that no symmetry makes alike. */
const PROBES: readonly Vector[] = (
  [
    [0.1, 0, 1],
    [1, 0, 0.15],
    [0.2, 1, 0.1],
    [-0.6, 0.5, 0.6],
  ] as const
).map(unit);

export const operationsOf = (sizes: readonly number[], temperatures: number): number =>
  sizes.reduce((sum, size) => sum + 5e4 + 25 * size ** 3 + 200 * size * temperatures, 0);

export const denseSums = defineKernel({
  cpu(
    { molecule, isBlocked, symmetric, reduced, request, directions, fields }: Unit,
    { linearAlgebra, progress, team },
  ): Sums[] {
    const layout = layoutOf(request, molecule);
    const sums = fields.map(() => new Float64Array(layout.rows * request.temperatures.length));
    if (symmetric) {
      const spectra = fields.map((): Spectrum[] => []);
      for (const [b, { block, copies }] of symmetric.entries()) {
        const space = symmetricSpace(molecule, block, request, team);
        for (const [f, field] of fields.entries()) {
          const spectrum = spectrumOf(
            space,
            field,
            diagonalise(space, field, request, linearAlgebra),
            request,
            linearAlgebra,
          );
          spectra[f].push(...new Array<Spectrum>(copies).fill(spectrum));
        }
        progress((b + 1) / symmetric.length);
      }
      spectra.forEach((own, f) => addSums(sums[f], 1, joined(own), request, layout));
      return sums;
    }
    const blocks = basesOf(molecule.spins, isBlocked).map((basis) =>
      spacesOf(reduced ? { ...molecule, couplings: [] } : molecule, basis, request),
    );
    const states = stateCount(molecule);
    const matrices =
      !isBlocked && !reduced && suitsResponseMatrix(request, states)
        ? fields.map(() => new ResponseMatrix(states, request.temperatures))
        : undefined;
    const direct = matrices ? { ...request, changes: undefined } : request;
    const atZero: ReturnType<typeof diagonalise>[] = [];
    for (const [d, { along, weight }] of directions.entries()) {
      const whole = blocks.map((spaceAlong) => spaceAlong(along));
      const reducedAt = reduced && reducedSpaces(whole[0], reduced.zeroField, reduced, linearAlgebra);
      for (const [f, field] of fields.entries()) {
        const spectra = (reducedAt ? [reducedAt(field)] : whole).map((space, b) => {
          const solve = (): (typeof atZero)[number] => diagonalise(space, field, request, linearAlgebra);
          const solved = field === 0 && !reduced ? (atZero[b] ??= solve()) : solve();
          matrices?.[f].add(weight, solved as Eigensystem, whole[b].moment, linearAlgebra);
          return spectrumOf(space, field, solved, direct, linearAlgebra);
        });
        addSums(sums[f], weight, joined(spectra), direct, layout);
        progress((d + (f + 1) / fields.length) / directions.length);
      }
    }
    for (const [c, { zero }] of matrices ? blocks[0](AXES[2]).changes.entries() : [])
      matrices?.forEach((matrix, f) =>
        rowOf(sums[f], layout.changes + c, request).set(zero ? matrix.changeUnder(zero) : []),
      );
    return sums;
  },
});

export function chunks<T>(list: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(list.length / size) }, (_, i) => list.slice(i * size, (i + 1) * size));
}

export function denseMethod(
  { method, molecule, symmetric, sizes: whole }: Plan,
  reduced: Reduced | undefined,
  request: Request,
  context: Context,
): Evaluate {
  const job = { molecule, isBlocked: method === 'blocks', symmetric, reduced, request };
  const sizes = reduced ? [reduced.kept * (reduced.orders + 1)] : whole;
  const points = Math.ceil(UNIT / operationsOf(sizes, request.temperatures.length));
  return async (directions, fields) => {
    const isZero = fields.every((field) => field === 0);
    // A reduced basis serves all fields of its direction, and each unit gets a copy of the zero-field states.
    const perUnit = reduced ? fields.length : Math.min(points, fields.length);
    const groups = chunks(directions, Math.max(reduced ? 8 : isZero ? 6 : 1, Math.floor(points / perUnit)));
    const parts = chunks([...fields.keys()], perUnit);
    const units = groups.flatMap((group) =>
      parts.map((part) => ({ ...job, directions: group, fields: part.map((f) => fields[f]) })),
    );
    const add = (total: Sums[], sums: Sums[], index: number): Sums[] => {
      parts[index % parts.length].forEach((f, k) => (total[f] = total[f] ? addTo(total[f], sums[k]) : sums[k]));
      return total;
    };
    return context.reduce(denseSums, units, add, []);
  };
}

/** The axis of the differential χ at zero field, if it is like that of an Ising ion or of an easy plane. */
export async function sharpAxis(
  molecule: Molecule,
  temperature: number,
  context: Context,
): Promise<Vector | undefined> {
  const request: Request = { temperatures: Float64Array.of(temperature), wantsMoment: true, slopes: 'tensor' };
  const directions = [{ along: AXES[2], weight: 1 }];
  const [[sums]] = await context.map(denseSums, [{ molecule, isBlocked: false, request, directions, fields: [0] }]);
  const { values, axes } = principalAxes([0, 1, 2, 1, 3, 4, 2, 4, 5].map((element) => sums[ROW.slopes + element]));
  const [least, middle, most] = values;
  const at = most > SHARP * middle ? 6 : middle > SHARP * least && most < 2 * middle ? 0 : undefined;
  // Rounded, so that the steps of a fit seldom change it.
  return at === undefined ? undefined : unit(vectorOf((i) => Math.round(100 * axes[at + i])));
}

export const zeroFieldStates = defineKernel({
  cpu({ molecule, ...conditions }: { molecule: Molecule } & Parameters<typeof candidates>[2], { linearAlgebra }) {
    const spaceAlong = spacesOf(molecule, zeemanBasis(molecule.spins), {
      temperatures: new Float64Array(0),
      wantsMoment: true,
    });
    const moments = AXES.map((axis): SparseMatrix => spaceAlong(axis).moment);
    const zeroField = linearAlgebra.eigenHermitian(combination([[1, spaceAlong(AXES[2]).zero]]));
    return { zeroField, ...candidates(zeroField, moments, conditions, linearAlgebra) };
  },
});

/**
 * The smallest reduced basis that agrees with the whole matrix at the highest field, in the mean over a few directions, if any does. `differs` says whether
 * two results at that field are further apart than `tolerance`.
 */
export async function reduce(
  job: {
    molecule: Molecule;
    request: Request;
    field: number;
    fieldCount: number;
    tolerance: number;
    direction?: Vector;
  },
  differs: (a: Sums, b: Sums) => boolean,
  key: string,
  context: Context,
): Promise<Reduced | undefined> {
  const { molecule, request, field, tolerance, direction } = job;
  const known = context.recall<Reduction | null>(key);
  if (known === null) return undefined;
  const temperature = request.temperatures.reduce((a, b) => Math.max(a, b));
  const [{ zeroField, reductions, risky }] = await context.map(zeroFieldStates, [
    { molecule, field: Math.abs(field), temperature, tolerance },
  ]);
  if (known) return { ...known, zeroField };
  const directions = (direction ? [direction] : [...PROBES, ...risky]).map((along, _, all) => ({
    along,
    weight: 1 / all.length,
  }));
  const probe = async (fields: number[], reduced?: Reduced): Promise<Sums[]> =>
    (await context.map(denseSums, [{ molecule, isBlocked: false, reduced, request, directions, fields }]))[0];
  const [exact] = reductions.length > 0 ? await probe([field]) : [];
  for (const { kept, orders } of reductions) {
    if (differs((await probe([field], { kept, orders, zeroField }))[0], exact)) continue;
    // Weaker fields need fewer orders, which are checked against all of them.
    const weaker =
      job.fieldCount > 3 && orders > 1 ? [0.15, 0.3, 0.45, 0.6, 0.8].map((share) => share * Math.abs(field)) : [];
    const best = weaker.length > 0 ? await probe(weaker, { kept, orders, zeroField }) : [];
    const limits: number[] = [];
    for (let fewer = 1; fewer < orders && weaker.length > 0; fewer++) {
      const failed = (await probe(weaker, { kept, orders: fewer, zeroField })).findIndex((sums, k) =>
        differs(sums, best[k]),
      );
      limits.push(failed === 0 ? 0 : weaker[(failed < 0 ? weaker.length : failed) - 1]);
    }
    context.remember(key, { kept, orders, limits });
    return { kept, orders, limits, zeroField };
  }
  context.remember(key, null);
  return undefined;
}
