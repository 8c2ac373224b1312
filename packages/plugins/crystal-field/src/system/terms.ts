/** Each kind of term as Wybourne parameters, in cm⁻¹. */
import { JobError, spinRotation, stevensCoefficients, transformed } from '@spindrift/core';
import type { Orientation, PrepareContext } from '@spindrift/core';
import { readStevensParameters, type Ailft } from '@spindrift/formats';
import {
  fieldOfWybourne,
  fromRealOrbitals,
  parametersOf,
  stevensFactors,
  wybourneOf,
  wybournePerStevens,
} from '@spindrift/ions';
import type { FreeIon, Parameter } from '@spindrift/ions';
import { frameAlong, WAVENUMBER } from '@spindrift/magnetic-response';
import { realMatrix } from '@spindrift/numerics';
import { readOnce } from './files.js';
import { pointCharges } from './point-charges.js';
import type { Term, TermOf } from './schema.js';

interface Surroundings extends Pick<PrepareContext, 'readFile' | 'warn'> {
  readonly l: number;
  readonly n: number;
  readonly ion?: FreeIon;
  /** Of an `orca-ailft` term. */
  readonly ailft?: Ailft;
}

type Entry = Parameter & { readonly value: number };

/** θₖ for k = 2, 4 and 6: of the ground multiplet of an f shell, or the ground term of a d shell. */
export const thetaOf = (l: number, n: number): number[] => stevensFactors(l, n, l === 3 ? 'multiplet' : 'term');

export function turned(l: number, B: readonly number[], frame: Orientation): readonly number[] {
  if (frame.every((angle) => angle === 0)) return B;
  return wybourneOf(transformed(fieldOfWybourne(l, B), spinRotation(l, frame)));
}

export function summed(l: number, lists: readonly (readonly number[])[]): number[] {
  return parametersOf(l).map((_, p) => lists.reduce((sum, list) => sum + list[p], 0));
}

function entriesOf(key: string, table: Readonly<Record<string, number>> = {}, l: number): Entry[] {
  if (Object.keys(table).length === 0) return [];
  try {
    return stevensCoefficients(table).map(({ k, q, value }) => {
      if (k > 2 * l) throw new JobError([key, `${k},${q}`], 'rank 6 has no effect on a d shell; leave it out');
      return { k, q, value: value / WAVENUMBER };
    });
  } catch (error) {
    throw error instanceof JobError ? new JobError(error.path.with(0, key), error.reason) : error;
  }
}

function listed(l: number, entries: readonly Entry[], factor: (parameter: Parameter) => number = () => 1): number[] {
  return parametersOf(l).map((parameter) => {
    const value = entries.find(({ k, q }) => k === parameter.k && q === parameter.q)?.value;
    return value ? value * factor(parameter) : 0;
  });
}

function complexWybourne(keys: TermOf<'wybourne-complex'>, l: number): number[] {
  const [real, imag] = (['real', 'imag'] as const).map((key) => {
    const entries = entriesOf(key, keys[key], l);
    const wrong = entries.find(({ q, value }) => q < 0 || (key === 'imag' && q === 0 && value !== 0));
    if (wrong)
      throw new JobError(
        [key, `${wrong.k},${wrong.q}`],
        wrong.q < 0 ? 'give q ≥ 0 only, since Bᵏ₋q = (−1)^q Bᵏ_q*' : 'Bᵏ₀ is real',
      );
    return entries;
  });
  const sines = imag.map(({ k, q, value }) => ({ k, q: -q, value: -value }));
  return listed(l, [...real, ...sines], ({ q }) => (-1) ** q);
}

async function stevens({ B, file }: TermOf<'stevens'>, { l, n, readFile, warn }: Surroundings): Promise<number[]> {
  if ((B === undefined) === (file === undefined)) throw new JobError(['B'], 'give either "B" or "file"');
  const theta = (k: number): number => thetaOf(l, n)[k / 2 - 1];
  let entries = entriesOf('B', B, l);
  if (file !== undefined) {
    const read = await readOnce(readFile, `stevens ${file}`, async () =>
      readStevensParameters(await readFile(file), file),
    );
    // A has more digits than B, and says the same if the file is for this ion.
    const isOwn = read.every(
      ({ k, A, B: value }) => A === undefined || Math.abs(A * theta(k) - value) < 1e-7 + 1e-4 * Math.abs(value),
    );
    if (!isOwn) warn(`the θₖ of ${file} are not those of this ion; its Bₖ^q are taken as they are`);
    entries = read
      .map(({ k, q, A, B: value }) => ({ k, q, value: isOwn && A !== undefined ? A * theta(k) : value }))
      .filter(({ value }) => value !== 0);
  }
  const lost = entries.find(({ k }) => theta(k) === 0);
  if (lost)
    throw new JobError(
      B ? ['B', `${lost.k},${lost.q}`] : ['file'],
      `θ${lost.k} of this ion is 0, so its Stevens parameter ${lost.k},${lost.q} stands for no field; give Aₖ^q⟨rᵏ⟩ in a term of kind stevens-a`,
    );
  const factors = thetaOf(l, n);
  return listed(l, entries, (parameter) => wybournePerStevens(parameter) / factors[parameter.k / 2 - 1]);
}

const ofRealMatrix = (size: number, values: readonly number[]): number[] =>
  wybourneOf(fromRealOrbitals(realMatrix(size, size, Float64Array.from(values))));

function matrix({ V }: TermOf<'matrix'>, l: number): number[] {
  const size = 2 * l + 1;
  if (V.length !== size || V.some((row) => row.length !== size))
    throw new JobError(['V'], `expected ${size} rows of ${size} values`);
  const values = V.flatMap((row) => Array.from(row, (value) => value / WAVENUMBER));
  const B = ofRealMatrix(size, values);
  const rounding = 1e-6 * Math.hypot(...B);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++)
      if (Math.abs(values[i * size + j] - values[j * size + i]) > rounding)
        throw new JobError(['V', i], `the matrix must be symmetric, but its entries ${i},${j} and ${j},${i} differ`);
  return B;
}

function angularOverlap({ ligands }: TermOf<'aom'>, l: number): number[] {
  const size = 2 * l + 1;
  const fields = ligands.map(({ sigma = 0, pi = 0, piX = pi, piY = pi, angles, position, chi }, i) => {
    const refuse = (key: string, reason: string): never => {
      throw new JobError(['ligands', i, key], reason);
    };
    if (angles && (position || chi !== undefined))
      refuse('angles', 'stands in place of position and chi; give only one of them');
    if (position && Math.hypot(...position) === 0) refuse('position', 'cannot be that of the ion');
    const [phi, theta] =
      angles ?? frameAlong(position ?? refuse('angles', 'is missing; give "φ θ χ deg", or a position'));
    const own = new Array<number>(size * size).fill(0);
    for (const [orbital, energy] of [sigma, piX, piY].entries()) own[orbital * (size + 1)] = energy / WAVENUMBER;
    return turned(l, ofRealMatrix(size, own), [phi, theta, angles?.[2] ?? chi ?? 0]);
  });
  return summed(l, fields);
}

function frameOfTerm({ frame, quaternion }: Term): Orientation {
  if (!quaternion) return frame;
  if (frame.some((angle) => angle !== 0))
    throw new JobError(['quaternion'], 'stands in place of frame; give only one of them');
  if (Math.hypot(...quaternion) === 0) throw new JobError(['quaternion'], 'cannot be zero');
  const [w, x, y, z] = quaternion;
  const [sum, difference] = [Math.atan2(z, w), Math.atan2(-x, y)];
  return [sum + difference, 2 * Math.atan2(Math.hypot(x, y), Math.hypot(w, z)), sum - difference];
}

function inOwnFrame(term: Term, around: Surroundings): number[] | Promise<number[]> {
  const { l } = around;
  switch (term.kind) {
    case 'wybourne':
      return listed(l, entriesOf('B', term.B, l));
    case 'wybourne-complex':
      return complexWybourne(term, l);
    case 'stevens-a':
      return listed(l, entriesOf('A', term.A, l), wybournePerStevens);
    case 'stevens':
      return stevens(term, around);
    case 'matrix':
      return matrix(term, l);
    case 'aom':
      return angularOverlap(term, l);
    case 'point-charges':
      return pointCharges(term, l, around.ion, around.readFile);
    case 'orca-ailft':
      return ofRealMatrix(2 * l + 1, around.ailft?.matrix.flat() ?? []);
  }
}

export async function wybourneOfTerm(term: Term, around: Surroundings): Promise<readonly number[]> {
  return turned(around.l, await inOwnFrame(term, around), frameOfTerm(term));
}
