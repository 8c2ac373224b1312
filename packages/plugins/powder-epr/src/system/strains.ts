import { below, inMolecule, isRecord, JobError, quoted, splitQuantity, tensorOf, unitScale } from '@spindrift/core';
import type { JobPath, SpinSystem, Tensor } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import type { Strains } from '../model.js';
import type { MoleculeKeys } from '../schema.js';
import { MHZ } from '../units.js';

/** Moves one parameter by so many FWHM. */
export type Shift = (keys: MoleculeKeys, widths: number) => MoleculeKeys;

export interface PosedStrains extends Omit<Strains<never>, 'parameters'> {
  readonly firstOrder: readonly Shift[];
  /** Each row sums those to a strain that is independent of the others. */
  readonly mixing: readonly (readonly number[])[];
  readonly explicit: readonly Shift[];
}

const KINDS = {
  g: 'number',
  orbitalFactor: 'number',
  eta: 'number',
  axis: 'number',
  frame: 'angle',
  gFrame: 'angle',
  shiftFrame: 'angle',
  position: 'length',
  shift: 'shift',
  gamma: 'gyromagneticRatio',
  tensor: 'hyperfine',
} as const;

/** One index into a tensor means a principal value, and none all three. */
function added(value: unknown, words: readonly string[], amount: number): unknown {
  const [word, ...rest] = words;
  if (typeof value === 'number' && words.length === 0) return value + amount;
  if (Array.isArray(value) && (word === undefined || word === '*' || Object.keys(value).includes(word)))
    return value.map((entry: unknown, i) => {
      if (word !== undefined && word !== '*' && Number(word) !== i) return entry;
      return added(entry, Array.isArray(entry) && rest.length === 0 ? [String(i)] : rest, amount);
    });
  if (isRecord(value) && word !== undefined && Object.hasOwn(value, word))
    return { ...value, [word]: added(value[word], rest, amount) };
  throw new JobError(['path'], 'leads to no number that the system gives');
}

function shiftOf(given: MoleculeKeys, path: string, fwhm: string | number): Shift {
  const [, list, entry, tail] = /^system\.(?:components\.[^.]+\.)?(spins|terms)\.([^.]+)\.(.+)$/.exec(path) ?? [];
  const words = tail?.split('.') ?? [];
  if (!list || ['spin', 'orbital', 'count', 'site', 'between', 'abundances'].includes(words[0]))
    throw new JobError(
      ['path'],
      `expected a path such as system.terms.0.D or system.spins.e.g.2, but got ${quoted(path)}`,
    );
  const named = list === 'spins' ? (given.spins ?? []).findIndex(({ name }) => name === entry) : -1;
  const place = named >= 0 ? named : Number(entry);
  if (entry !== '*' && !given[list as 'spins' | 'terms']?.[place])
    throw new JobError(['path'], `${list} has no entry ${quoted(entry)}`);
  const width = below(['fwhm'], () => {
    const { numbers, unit } = splitQuantity(String(fwhm));
    const kind = Object.hasOwn(KINDS, words[0]) ? KINDS[words[0] as keyof typeof KINDS] : 'energy';
    if (numbers.length !== 1 || !(numbers[0] >= 0))
      throw new JobError([], 'expected one width, which cannot be negative');
    return numbers[0] * unitScale(unit || '1', kind);
  });
  const shift: Shift = (keys, widths) => {
    const moved = <T>(value: T, i: number): T =>
      entry === '*' || i === place ? (added(value, words, widths * width) as T) : value;
    return list === 'spins'
      ? { ...keys, spins: keys.spins?.map(moved) }
      : { ...keys, terms: keys.terms?.map((term, i) => ({ ...term, keys: moved(term.keys, i) })) };
  };
  shift(given, 0);
  return shift;
}

/** The rows √λ·v over the eigenvectors of the correlation matrix. */
function mixingOf({ strainCorrelations = [] }: MoleculeKeys, places: number[], path: JobPath): number[][] {
  const matrix = places.map((a) => places.map((b): number => Number(a === b)));
  strainCorrelations.forEach(({ between, r }, index) => {
    const [a, b] = between.map((place) => places.indexOf(place));
    if (a < 0 || b < 0 || a === b)
      throw new JobError([...path, index, 'between'], 'needs two different parameter strains that are not explicit');
    matrix[a][b] = matrix[b][a] = r;
  });
  if (strainCorrelations.length === 0) return matrix;
  const n = places.length;
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(realMatrix(n, n, Float64Array.from(matrix.flat())));
  if (values[0] < -1e-9) throw new JobError(path, 'the correlation matrix is not positive semidefinite');
  return Array.from(values, (value, k) =>
    places.map((_, i) => Math.sqrt(Math.max(0, value)) * vectors.data[i * n + k]),
  );
}

export function poseStrains(
  keys: MoleculeKeys,
  system: SpinSystem,
  pathOf: (key: string) => JobPath,
  isCrystal: boolean,
): PosedStrains {
  const [firstOrder, explicit]: Shift[][] = [[], []];
  const places: number[] = [];
  const sum = (a: Tensor, b: Tensor): Tensor => tensorOf((i, j) => a[i][j] + b[i][j]);
  let [absolute, relative, mosaic] = [tensorOf(() => 0), tensorOf(() => 0), 0];
  keys.strains?.forEach((strain, index) =>
    below([...pathOf('strains'), index], () => {
      if (strain.kind === 'parameter') {
        (strain.explicit ? explicit : firstOrder).push(shiftOf(keys, strain.path, strain.fwhm));
        if (!strain.explicit) places.push(index);
      } else if (strain.kind === 'mosaic') {
        if (!isCrystal) throw new JobError(['kind'], 'mosaic needs sample: crystal');
        mosaic = Math.hypot(mosaic, strain.fwhm);
      } else if (strain.kind === 'unresolved') {
        absolute = sum(
          absolute,
          inMolecule(
            tensorOf((i, j) => (i === j ? (strain.fwhm[i] / MHZ) ** 2 : 0)),
            strain.frame,
          ),
        );
      } else {
        const site =
          strain.site === undefined
            ? system.sites.findIndex(({ type }) => type === 'electron')
            : system.sitesOf(strain.site, ['site'])[0];
        const { g, gFrame = [0, 0, 0] } =
          keys.spins?.find((_, place) => system.sitesOf(place, []).includes(site)) ?? {};
        if (!g || g.some((row, i) => row.some((value, j) => (i === j) === (value === 0))))
          throw new JobError(['site'], 'needs an electron whose g is given by principal values other than 0');
        relative = sum(
          relative,
          inMolecule(
            tensorOf((i, j) => (i === j ? (strain.fwhm[i] / g[i][i]) ** 2 : 0)),
            gFrame,
          ),
        );
      }
    }),
  );
  if (explicit.length > 2) throw new JobError(pathOf('strains'), 'at most two strains can be explicit');
  return {
    firstOrder,
    explicit,
    absolute,
    relative,
    mosaic,
    mixing: mixingOf(keys, places, pathOf('strainCorrelations')),
  };
}
