/** Checks a job, and poses it as plain data. */
import { below, formatBytes, JobError, type Estimate, type PrepareContext } from '@spindrift/core';
import { binomial, bitsOf } from '@spindrift/fermions';
import { atomNamed, type Molecule } from '@spindrift/molecules';
import { embeddedLinearAlgebra, fromRows, range } from '@spindrift/numerics';
import { Algebra, entry, orthonormalised } from './algebra.js';
import type { Confinement } from './guess/core.js';
import { guessOf, sitesNamed, type Guess } from './guess/given.js';
import type { Pairs } from './optimise/orthogonality.js';
import { repulsionBytes } from './repulsion.js';
import type { Input } from './schema.js';
import { sitesOf, sourceOf, type Source } from './source.js';
import { functionCount } from './spin/bases.js';
import { spinFunctionOf } from './spin/weights.js';
import { parseStructure, spinSpaceOf, structureCount, type ActiveSpace, type Structure } from './structures.js';

const MOST_ELECTRONS = 14;
const MOST_STRUCTURES = 2000;
const MOST_BREATHING_DETERMINANTS = 100;

export interface Problem {
  readonly method: 'spin-coupled' | 'vbscf' | 'casvb';
  readonly source: Source;
  readonly active: ActiveSpace;
  /** The number of core orbitals. */
  readonly core: number;
  readonly guess?: Guess;
  readonly structures: 'covalent' | 'all' | readonly Structure[];
  readonly orthogonal: Pairs;
  readonly confinement?: Confinement;
  readonly options: Input['options'];
}

export function checkSpin(electrons: number, twiceSpin: number): void {
  if ((electrons + twiceSpin) % 2 === 0 && twiceSpin <= electrons) return;
  const allowed = `${electrons % 2 ? 'even' : 'odd'} and at most ${electrons + 1}`;
  throw new JobError(
    ['system', 'multiplicity'],
    `is ${twiceSpin + 1}, but the parity of ${electrons} active electrons needs one that is ${allowed}`,
  );
}

export function checkSpinFunction(coefficients: readonly number[], electrons: number, twiceSpin: number): void {
  const [path, count] = [['experiment', 'spinFunction', 'coefficients'], functionCount(electrons, twiceSpin)];
  if (coefficients.length !== count)
    throw new JobError(path, `has ${coefficients.length} entries, but there are ${count} spin functions`);
  if (!coefficients.some(Boolean)) throw new JobError(path, 'must not all be zero');
}

const determinantCount = ({ electrons, orbitals, twiceSpin }: ActiveSpace): number =>
  binomial(orbitals, (electrons + twiceSpin) / 2) * binomial(orbitals, (electrons - twiceSpin) / 2);

function activeSpaceOf(
  { system }: Input,
  method: Problem['method'],
  source: Source,
): { active: ActiveSpace; core: number } {
  const { electrons, orbitals = electrons } = system.active;
  const all =
    (source.molecule?.reduce((sum, { charge }) => sum + charge, 0) ?? source.fcidump?.electrons ?? 0) - system.charge;
  const twiceSpin = system.multiplicity
    ? system.multiplicity - 1
    : source.fcidump && system.charge === 0
      ? source.fcidump.twiceSpin
      : Math.abs(all % 2);
  const [active, core] = [{ electrons, orbitals, twiceSpin }, (all - electrons) / 2];
  const refusal = (key: string, reason: string): JobError => new JobError(['system', 'active', key], reason);
  if (core < 0) throw refusal('electrons', `is ${electrons}, but the system has only ${all}`);
  if (system.multiplicity) checkSpin(electrons, twiceSpin);
  if (!Number.isInteger(core))
    throw refusal('electrons', `leaves an odd number of core electrons, ${2 * core}; change it by one`);
  checkSpin(electrons, twiceSpin);
  if (method !== 'vbscf' && orbitals !== electrons)
    throw refusal('orbitals', `must equal electrons, ${electrons}; only vbscf may have another number`);
  if (2 * orbitals < electrons + twiceSpin)
    throw refusal('orbitals', `must be at least ${(electrons + twiceSpin) / 2} for these electrons`);
  if (Math.max(electrons, orbitals) > MOST_ELECTRONS) {
    const memory = formatBytes(
      Math.min(1e30, 160 * determinantCount({ ...active, orbitals: Math.min(orbitals, 100) }) || 1e30),
    );
    throw refusal(
      electrons > MOST_ELECTRONS ? 'electrons' : 'orbitals',
      `may be at most ${MOST_ELECTRONS}; this would need about ${memory} of memory`,
    );
  }
  const { length } = sitesOf(source);
  if (core + orbitals > length)
    throw refusal(
      'electrons',
      `needs ${core} core and ${orbitals} active orbitals, but the basis has only ${length} functions`,
    );
  return { active, core };
}

function listedStructures(
  texts: readonly (string | number)[],
  active: ActiveSpace,
  isIonicAllowed: boolean,
): Structure[] {
  const list = texts.map((text, k) => below([k], () => parseStructure(`${text}`, active)));
  const ionic = list.findIndex(({ double }) => double !== 0);
  if (ionic >= 0 && !isIonicAllowed) throw new JobError([ionic], 'is ionic, which needs the task vbscf');
  for (const key of new Set(list.map(({ double, single }) => `${double} ${single}`))) {
    const places = range(list.length).filter((k) => `${list[k].double} ${list[k].single}` === key);
    const { lower } = orthonormalised(
      fromRows(
        places.map((k) => list[k].spin),
        list[places[0]].spin.length,
      ),
    );
    const dependent = places.find((_, k) => entry(lower, k, k) < 1e-7);
    if (dependent !== undefined)
      throw new JobError([dependent], 'is linearly dependent on the structures before it; leave one out');
  }
  return list;
}

function structuresOf(
  { experiment: { structures, spinFunction }, options }: Input,
  method: Problem['method'],
  active: ActiveSpace,
): Problem['structures'] {
  const path = ['experiment', 'structures'];
  if (spinFunction) {
    if (structures !== 'covalent') throw new JobError(path, 'cannot stand beside "spinFunction"; give one of them');
    const { basis, coefficients } = spinFunction;
    checkSpinFunction(coefficients, active.electrons, active.twiceSpin);
    const expansion = spinSpaceOf(active.electrons, active.twiceSpin).expansion(basis);
    const spin = spinFunctionOf(expansion, coefficients, new Algebra(embeddedLinearAlgebra));
    return [{ label: 'fixed', double: 0, single: 2 ** active.orbitals - 1, spin }];
  }
  // With an orbital for each electron, all spin couplings are the covalent structures.
  const kind = method !== 'vbscf' && structures === 'all' ? 'covalent' : structures;
  const count = typeof kind === 'string' ? structureCount(active, kind) : kind.length;
  if (count > MOST_STRUCTURES)
    throw new JobError(
      path,
      `there are ${count}, and there may be ${MOST_STRUCTURES}; list some, or use the task casvb`,
    );
  const list = typeof kind === 'string' ? kind : below(path, () => listedStructures(kind, active, method === 'vbscf'));
  if (options.breathing) {
    const determinants =
      typeof list === 'string'
        ? count * 2 ** ((active.electrons - active.twiceSpin) / 2 - 1)
        : list.reduce((sum, { spin }) => sum + spin.filter(Boolean).length, 0);
    if (determinants > MOST_BREATHING_DETERMINANTS)
      throw new JobError(
        path,
        `breathing orbitals allow ${MOST_BREATHING_DETERMINANTS} determinants, and these have about ${determinants}; list fewer`,
      );
  }
  return list;
}

function orthogonalPairs({ options, experiment }: Input, { electrons, orbitals, twiceSpin }: ActiveSpace): Pairs {
  const [{ orthogonal }, path] = [options, ['options', 'orthogonal']];
  if (orthogonal && (options.localize === 'atoms' || options.breathing))
    throw new JobError(path, 'cannot be combined with atomic or breathing orbitals');
  if (orthogonal === 'strong') {
    const { structures: list } = experiment;
    const bonds =
      Array.isArray(list) && list.length === 1
        ? [...`${list[0]}`.matchAll(/(\d+)[-–](\d+)/g)].map(
            ([, p, q]) => (1 << (Number(p) - 1)) | (1 << (Number(q) - 1)),
          )
        : range((electrons - twiceSpin) / 2).map((k) => 3 << (2 * k));
    return range(orbitals)
      .flatMap((q) => range(q).map((p) => (1 << p) | (1 << q)))
      .filter((mask) => !bonds.includes(mask))
      .map(bitsOf);
  }
  const masks = (orthogonal ?? []).map((pair, k) => {
    const [p, q] = typeof pair === 'string' ? pair.split('-').map(Number) : pair;
    if (p === q || Math.min(p, q) < 1 || Math.max(p, q) > orbitals)
      throw new JobError([...path, k], `needs two different orbitals, counted from 1 to ${orbitals} as in structures`);
    return (1 << (p - 1)) | (1 << (q - 1));
  });
  return [...new Set(masks)].map(bitsOf);
}

function confinementOf(
  { options, experiment }: Input,
  source: Source,
  core: number,
  guess?: Guess,
): Confinement | undefined {
  const path = ['experiment', 'corePairs'];
  if (experiment.corePairs && (options.localize !== 'atoms' || options.core === 'frozen'))
    throw new JobError(path, 'needs the options "localize: atoms" and "core: optimized"');
  if (options.localize !== 'atoms') return undefined;
  if (!guess)
    throw new JobError(
      ['system', 'active', 'guess'],
      'is missing; "localize: atoms" takes the atoms of each orbital from it',
    );
  const corePairs = Object.entries(experiment.corePairs ?? {}).map(([name, count]) =>
    below([...path, name], () => {
      const site = source.molecule ? atomNamed(source.molecule, name) : sitesOf(source).indexOf(Number(name) - 1);
      if (site < 0) throw new JobError([], 'with an FCIDUMP the keys are the numbers of its orbitals');
      return [site, count] as const;
    }),
  );
  const confined = corePairs.reduce((sum, [, count]) => sum + count, 0);
  if (confined > core) throw new JobError(path, `has ${confined} pairs, but the core has only ${core}`);
  return { sites: sitesNamed(guess, source), corePairs };
}

export async function problemOf(
  input: Input,
  method: Problem['method'],
  context: PrepareContext,
): Promise<{ problem: Problem; frames: Molecule[] }> {
  const { source, frames } = await sourceOf(input.system, context);
  const { active, core } = activeSpaceOf(input, method, source);
  const { guess: written } = input.system.active;
  const guess =
    written &&
    (await below(['system', 'active', 'guess'], () =>
      guessOf(written, source, { core, orbitals: active.orbitals }, context),
    ));
  const [structures, orthogonal] = [structuresOf(input, method, active), orthogonalPairs(input, active)];
  const confinement = confinementOf(input, source, core, guess);
  return {
    problem: { method, source, active, core, guess, structures, orthogonal, confinement, options: input.options },
    frames,
  };
}

export function estimateOf({ method, source, active, structures, options }: Problem, points = 1): Estimate {
  const [integrals, determinants] = [repulsionBytes(sitesOf(source).length), determinantCount(active)];
  const count = typeof structures === 'string' ? structureCount(active, structures) : structures.length;
  const history = method === 'casvb' ? Math.min(1.6e9, 1300 * determinants) : 0;
  return {
    bytes: 3e7 + 1.3 * integrals + 160 * determinants + 100 * count ** 2 + history,
    mostBytes: 4e9,
    operations: points * (1e8 + 1000 * integrals + 2e5 * determinants) * (options.breathing ? count : 1),
    advice: 'use a smaller basis, or fewer active electrons',
  };
}
