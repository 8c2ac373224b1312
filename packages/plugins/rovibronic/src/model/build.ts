/** From a molecule as a job or a file writes it to a `Model`. Refusals have their paths below the molecule. */
import { below, isotope, JobError, quoted, suggest, unitRatio, unitScale, type JobPath } from '@spindrift/core';
import { amountOf, DIPOLE } from '../units.js';
import { constantNames, hyperfineNames } from './constants.js';
import { LAMBDAS, type Constants, type Model, type Moment, type Nucleus, type State } from './model.js';
import type { WrittenMolecule, WrittenState } from './schema.js';
import { pointGroupOf } from './symmetry.js';

type Kind = Pick<Model, 'type' | 'reduction' | 'nuclei'>;

export function indexIn(names: readonly string[], name: string, path: JobPath, what: string): number {
  const index = names.indexOf(name);
  if (index < 0) throw new JobError(path, `${quoted(name)} is no ${what}; ${suggest(name, names)}`);
  return index;
}

function refuseKeys<T extends object>(
  entry: T,
  keys: readonly (keyof T & string)[],
  path: JobPath,
  type: string,
): void {
  const key = keys.find((candidate) => entry[candidate] !== undefined);
  if (key) throw new JobError([...path, key], `does not apply to type: ${type}`);
}

function constantsOf(given: Readonly<Record<string, unknown>>, names: readonly string[], path: JobPath): Constants {
  const entries = Object.entries(given).filter((entry): entry is [string, number] => typeof entry[1] === 'number');
  for (const [key] of entries) indexIn(names, key, [...path, key], 'constant of this kind of molecule');
  return Object.fromEntries(entries);
}

function nucleiOf(written: NonNullable<WrittenMolecule['nuclei']>): Nucleus[] {
  const nuclei = written.map(({ type, spin, g, equivalentToNext = false }, i) => {
    const known = type === undefined ? undefined : isotope(type);
    if (type !== undefined && !known) throw new JobError(['nuclei', i, 'type'], `${quoted(type)} is no isotope`);
    const own = spin ?? known?.spin;
    if (!own) throw new JobError(['nuclei', i], 'needs a spin above zero, or the type of an isotope that has one');
    return { spin: own, g: g ?? known?.g ?? 0, equivalentToNext };
  });
  for (const [i, { spin, equivalentToNext }] of nuclei.entries())
    if (equivalentToNext && nuclei[i + 1]?.spin !== spin)
      throw new JobError(['nuclei', i, 'equivalentToNext'], 'needs a next nucleus of the same spin');
  return nuclei;
}

function stateOf(
  state: WrittenState,
  path: JobPath,
  kind: Kind,
  manifold: number,
  symmetries: readonly string[],
): State {
  const isLinear = kind.type === 'linear';
  refuseKeys(state, isLinear ? ['symmetry'] : ['lambda', 'gerade', 'RSquaredH', 'omegaOrder'], path, kind.type);
  const { lambda = 'Sigma+', hyperfine = [], symmetry = symmetries[0] } = state;
  if (hyperfine.length > kind.nuclei.length)
    throw new JobError([...path, 'hyperfine'], `has ${hyperfine.length} entries for ${kind.nuclei.length} nuclei`);
  const plain = symmetry.replace(/″|"/, "''").replace('′', "'");
  indexIn(symmetries, plain, [...path, 'symmetry'], 'symmetry of the point group');
  const constants = constantsOf(state.constants, constantNames(kind), [...path, 'constants']);
  const couplings: Constants[] = [];
  // A nucleus without an entry has the constants of the one that it is equivalent to.
  for (let i = 0; i < kind.nuclei.length; i++)
    couplings.push(
      hyperfine[i]
        ? constantsOf(hyperfine[i], hyperfineNames(kind), [...path, 'hyperfine', i])
        : kind.nuclei[i - 1]?.equivalentToNext
          ? couplings[i - 1]
          : {},
    );
  const { name, spin, gL, gS, gr, omegaOrder, gerade = true, width = 0 } = state;
  return {
    ...{ name, manifold, spin, gL, gS, gr, omegaOrder, gerade, width, constants },
    lambda: Math.max(0, LAMBDAS.indexOf(lambda) - 1),
    isMinus: lambda === 'Sigma-',
    symmetry: plain,
    rSquared: state.RSquaredH ?? false,
    hyperfine: couplings,
  };
}

export function strengthOf(written: string | number, rank: number): Pick<Moment, 'strength' | 'isMagnetic'> {
  const { value, unit } = amountOf(written);
  if (unit === '') {
    if (rank === 1 && value !== 0) throw new JobError([], `needs a unit: "${value} D", or "${value} uB" if magnetic`);
    return { strength: value, isMagnetic: false };
  }
  const magnetons = unitRatio(unit, 'uB');
  if (magnetons !== undefined) return { strength: value * magnetons, isMagnetic: true };
  if (rank !== 1) throw new JobError([], `must be a bare number for rank ${rank}`);
  return { strength: value * unitScale(unit, DIPOLE), isMagnetic: false };
}

function momentsOf({ moments = [] }: WrittenMolecule, type: Model['type'], states: readonly State[]): Moment[] {
  const names = states.map(({ name }) => name);
  return moments.map((moment, i) => {
    const path = ['moments', i];
    const [bra, ket] = (['bra', 'ket'] as const).map((key) => indexIn(names, moment[key], [...path, key], 'state'));
    const { rank, axis, switching, strength = rank === 1 ? '1 D' : 1 } = moment;
    if (type !== 'asymmetric-top') refuseKeys(moment, ['axis', 'switching'], path, type);
    if (axis && (rank !== 1 || moment.component !== undefined))
      throw new JobError([...path, 'axis'], 'stands for rank 1 and its component; give one or the other');
    if (type === 'asymmetric-top' && !axis && rank > 0 && moment.component === undefined)
      throw new JobError(path, 'needs an axis (a, b or c), or a rank and a component');
    if (switching && bra === ket) throw new JobError([...path, 'switching'], 'needs two different states');
    const isPerpendicular = states[bra].symmetry.startsWith('E') !== states[ket].symmetry.startsWith('E');
    const usual = type === 'linear' ? Math.abs(states[bra].lambda - states[ket].lambda) : Number(isPerpendicular);
    const given = moment.component ?? usual;
    const component = type === 'asymmetric-top' ? given : Math.abs(given);
    if (Math.abs(component) > rank)
      throw new JobError(
        path,
        `the moment has no matrix element: it changes ${type === 'linear' ? 'Λ' : 'K'} by ${component}, which is above its rank ${rank}`,
      );
    return {
      bra,
      ket,
      rank,
      component,
      axis,
      switching,
      ...below([...path, 'strength'], () => strengthOf(strength, rank)),
    };
  });
}

/** What only a file can say. */
export interface FileSettings {
  readonly hasCentre?: boolean;
  /** The manifolds whose share of Q stops at `jMax`. */
  readonly truncated?: readonly string[];
}

export function buildModel(written: WrittenMolecule, { hasCentre, truncated = [] }: FileSettings = {}): Model {
  const { type, reduction = 'A', representation = 'Ir', c2zAxis = 'a', weights = {} } = written;
  if (!type) throw new JobError(['type'], 'is missing; give linear, symmetric-top or asymmetric-top, or else a file');
  if (!written.states) throw new JobError(['states'], 'is missing');
  if (type !== 'asymmetric-top') refuseKeys(written, ['reduction', 'representation', 'c2zAxis', 'c2xAxis'], [], type);
  if (type === 'linear') refuseKeys(written, ['pointGroup'], [], type);
  const { c2xAxis = c2zAxis === 'c' ? 'b' : 'c', pointGroup = type === 'symmetric-top' ? 'C3v' : 'C1' } = written;
  if (c2xAxis === c2zAxis) throw new JobError(['c2xAxis'], 'must differ from c2zAxis');
  const frame = {
    type,
    reduction,
    representation,
    c2zAxis,
    c2xAxis,
    pointGroup,
    nuclei: nucleiOf(written.nuclei ?? []),
  };
  const group = type === 'linear' ? undefined : below(['pointGroup'], () => pointGroupOf(frame));
  for (const key of Object.keys(weights))
    indexIn(group?.weightNames ?? ['symmetric', 'antisymmetric'], key, ['weights', key], 'symmetry with a weight');

  const names = written.states.map(({ name }) => name);
  const manifolds = [...new Set(written.states.map(({ manifold }) => manifold))];
  const states = written.states.map((state, i) => {
    if (names.indexOf(state.name) < i) throw new JobError(['states', i, 'name'], `${quoted(state.name)} is used twice`);
    const first = written.states?.find(({ manifold }) => manifold === state.manifold) ?? state;
    if (first.spin % 1 !== state.spin % 1)
      throw new JobError(['states', i, 'spin'], 'integer and half-integer spins cannot share a manifold');
    return stateOf(state, ['states', i], frame, manifolds.indexOf(state.manifold), group?.names ?? ['']);
  });
  const { initial = manifolds } = written;
  for (const [i, name] of initial.entries()) indexIn(manifolds, name, ['initial', i], 'manifold');
  if (initial.length === 0) throw new JobError(['initial'], 'no manifold is populated; name at least one');

  const perturbations = (written.perturbations ?? []).map(({ op, value, nPower, ...ends }, i) => {
    const path = ['perturbations', i];
    const [bra, ket] = (['bra', 'ket'] as const).map((key) => indexIn(names, ends[key], [...path, key], 'state'));
    if (states[bra].manifold !== states[ket].manifold)
      throw new JobError(path, `the perturbation joins ${names[bra]} and ${names[ket]}, which must share a manifold`);
    return { op: op ?? (type === 'linear' ? 'LS' : ''), bra, ket, value, nPower };
  });
  const areUnequal = (weights.symmetric ?? 1) !== (weights.antisymmetric ?? 1);
  return {
    ...{ ...frame, weights, states, perturbations },
    hasCentre: hasCentre ?? (areUnequal || states.some(({ gerade }) => !gerade)),
    manifolds: manifolds.map((name) => ({
      name,
      initial: initial.includes(name),
      converges: !truncated.includes(name),
    })),
    moments: momentsOf(written, type, states),
  };
}
