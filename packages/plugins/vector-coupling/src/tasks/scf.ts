import {
  below,
  defineTask,
  JobError,
  labelled,
  quoted,
  suggest,
  type JobPath,
  type PrepareContext,
} from '@spindrift/core';
import { chargeOf, ELEMENTS } from '@spindrift/fermions';
import { readBasisSet, type Contraction } from '@spindrift/formats';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import { isOpen, nameOf, type Shell } from '../configuration.js';
import { openShellsOf, verdictOn } from '../row-sums.js';
import { solveState, type State } from '../scf/kernel.js';
import { configuration, integralNames, matrix, nothing, repeated, shellsAt, term } from '../schema.js';
import { coefficientsOf, termsOf, type Term, type TermChoice } from '../terms.js';

const systemSchema = z.strictObject({
  element: z.string().describe('Its symbol; the charge follows from the configuration'),
  configuration: configuration.optional(),
  term,
  states: z
    .array(z.strictObject({ configuration, term }))
    .min(1)
    .max(1000)
    .optional()
    .describe('In place of configuration and term'),
  a: matrix.optional().describe('With b: coupling coefficients, which are checked and used'),
  b: matrix.optional(),
});
type System = z.output<typeof systemSchema>;

const VALID = 1e-6;
const RADII = 300;
const MOST_PRIMITIVES = 50;

function stateOf(
  given: Pick<System, 'term' | 'a' | 'b'> & { configuration: string },
  path: JobPath,
  choice: TermChoice & { known: Map<string, Term[]> },
  warn: PrepareContext['warn'],
): State {
  const { shells, open } = shellsAt([...path, 'configuration'], given.configuration, false);
  const { a, b } = given;
  const terms = choice.known.get(given.configuration) ?? termsOf(open);
  choice.known.set(given.configuration, terms);
  const ofTerm = (): ReturnType<typeof coefficientsOf> =>
    below([...path, 'term'], () => coefficientsOf(terms, { ...choice, term: given.term }, warn));
  if (open.some((own, i) => open.slice(0, i).some(({ l }) => l === own.l)))
    warn(
      'two open shells have one l: if a lower configuration has the same symmetry, the energy is stationary but no upper bound',
    );
  if (!a && !b) return { shells, coefficients: ofTerm().map(Number) };
  if (!a || !b) throw new JobError(['system', a ? 'b' : 'a'], 'is missing; a and b come together');
  const verdict = verdictOn(openShellsOf(open), { a, b }, given.term === undefined ? undefined : ofTerm());
  const fault = (['energyResidual', 'degeneracyResidual', 'balanceResidual'] as const).find(
    (key) => !(verdict[key] < VALID),
  );
  if (fault)
    throw new JobError(
      ['system', 'a'],
      `a and b are not valid: their ${fault} is ${verdict[fault].toPrecision(2)}; the task coefficients gives valid ones`,
    );
  return { shells, coefficients: verdict.coefficients };
}

async function contractionsOf(
  file: string,
  symbol: string,
  shells: readonly Shell[],
  { readFile }: PrepareContext,
): Promise<Contraction[]> {
  const all = readBasisSet(await readFile(file), file, { symbol, charge: chargeOf(symbol) });
  for (const shell of shells) {
    const own = all.filter(({ l }) => l === shell.l);
    const letter = nameOf(shell).slice(-1);
    if (own.length < shell.n - shell.l)
      throw new JobError(
        [],
        `${file}: the basis has ${own.length} ${letter} functions for ${symbol}, too few for the shell ${nameOf(shell)}`,
      );
    if (Math.max(own.length, new Set(own.flatMap(({ exponents }) => exponents)).size) > MOST_PRIMITIVES)
      throw new JobError([], `${file}: has more than ${MOST_PRIMITIVES} ${letter} functions; use the basis limit`);
  }
  return all;
}

/** In even ratios, from well inside the first shell to well outside the last. */
function radiiOf(charge: number, states: readonly State[]): Float64Array {
  const reach = states.map(({ shells }) => {
    const tail = charge + 1 - shells.reduce((sum, { electrons }) => sum + electrons, 0);
    const n = Math.max(...shells.map((shell) => shell.n));
    return Math.max(tail > 0 ? 15 : 80, (2 * n * n + 10 * n) / Math.max(1, tail));
  });
  const [first, last] = [0.01 / charge, Math.max(...reach)];
  return Float64Array.from(range(RADII), (i) => first * (last / first) ** (i / (RADII - 1)));
}

const perShell = (unit: string, description: string) => ({ dims: ['state', 'shell'], unit, description }) as const;

export const scf = defineTask({
  summary: 'Restricted open-shell Hartree-Fock for the terms of an atom or ion',
  input: () =>
    z.strictObject({
      system: systemSchema,
      experiment: nothing,
      options: z
        .strictObject({
          basis: z
            .union([z.literal('limit'), z.strictObject({ file: z.string() })])
            .default('limit')
            .describe('limit, or {file} with Gaussians'),
          repeated,
        })
        .prefault({}),
    }),
  outputs: {
    state: { dims: ['state'], unit: '1', description: 'Its place in the list; the labels name it' },
    shell: { dims: ['shell'], unit: '1', description: 'As written; the labels name them' },
    r: { dims: ['r'], unit: 'bohr', description: 'The distance from the nucleus' },
    energy: { dims: ['state'], unit: 'hartree', description: 'The total energy' },
    virial: { dims: ['state'], unit: '1', description: '−V/T' },
    orbitalEnergy: perShell('hartree', '⟨P|F|P⟩/N'),
    meanRadius: perShell('bohr', '⟨r⟩'),
    integral: {
      dims: ['state', 'integral'],
      unit: 'hartree',
      description: 'The Slater integrals, if all states have the same open shells',
      optional: true,
    },
    radial: { dims: ['state', 'shell', 'r'], unit: 'bohr-0.5', description: 'P = rR, positive near the nucleus' },
  },
  plots: [{ kind: 'lines', x: 'r', y: ['radial'] }],
  example: { system: { element: 'C', configuration: '1s2 2s2 2p2', term: '3P' } },

  async prepare({ system, options: { basis, ...choice } }, context) {
    const { element, states: listed } = system;
    const charge = chargeOf(element);
    if (charge === 0)
      throw new JobError(
        ['system', 'element'],
        `${quoted(element)} is no element; ${suggest(element, ELEMENTS.slice(0, 36))}`,
      );
    const beside = (['configuration', 'term', 'a', 'b'] as const).find((key) => system[key] !== undefined);
    if (listed && beside) throw new JobError(['system', beside], 'cannot stand beside "states"; give one of them');
    if (!listed && system.configuration === undefined)
      throw new JobError(['system', 'configuration'], 'is missing; give it, or "states"');
    const given = listed ?? [{ ...system, configuration: system.configuration ?? '' }];
    const paths = given.map((_, s) => (listed ? ['system', 'states', s] : ['system']));
    const known = new Map<string, Term[]>();
    const states = given.map((own, s) => stateOf(own, paths[s], { ...choice, known }, context.warn));
    const names = states.map(({ shells }) => shells.map(nameOf).join(' '));
    const other = names.findIndex((own) => own !== names[0]);
    if (other >= 0)
      throw new JobError(
        [...paths[other], 'configuration'],
        `must list the same shells as the first state: ${names[0]}`,
      );
    const contractions =
      basis === 'limit'
        ? undefined
        : await below(['options', 'basis', 'file'], () =>
            contractionsOf(basis.file, element, states[0].shells, context),
          );
    const labels = states.map(
      ({ shells }, s) =>
        [...shells.filter(isOpen).map((own) => nameOf(own) + own.electrons), given[s].term ?? ''].join(' ').trim() ||
        '1S',
    );
    return { setting: { charge, contractions, radii: radiiOf(charge, states) }, states, paths, labels };
  },
  estimate: ({ setting: { contractions }, states }) => ({
    bytes: 2e7 + 8 * (contractions?.length ?? 0) ** 4,
    operations: states.length * states[0].shells.length * (contractions ? 2e6 : 5e7),
    advice: 'use a smaller basis',
  }),
  async run({ setting, states, paths, labels }, context) {
    const outcomes = await context.map(
      solveState,
      states.map((state) => ({ setting, state })),
    );
    const { shells } = states[0];
    const solved = outcomes.map((outcome, s) => {
      if (!outcome)
        throw new JobError(
          [...paths[s], 'configuration'],
          'the SCF does not converge; the state may be unbound, or the basis too poor for it',
        );
      const unbound = shells.filter((_, a) => outcome.orbitalEnergy[a] > 0).map(nameOf);
      if (unbound.length > 0)
        context.warn(
          `in the state ${labels[s]}, ${unbound.join(' and ')} has a positive orbital energy, and is unbound`,
        );
      return outcome;
    });
    const integrals = states.map((state) => integralNames(state.shells.filter(isOpen)).join());
    const hasIntegrals = integrals[0] !== '' && integrals.every((own) => own === integrals[0]);
    const all = (key: keyof (typeof solved)[number]): number[] => solved.flatMap((own) => own[key]);
    return {
      state: labelled(labels),
      shell: labelled(shells.map(nameOf)),
      r: setting.radii,
      energy: all('energy'),
      virial: all('virial'),
      orbitalEnergy: all('orbitalEnergy'),
      meanRadius: all('meanRadius'),
      integral: hasIntegrals
        ? { values: all('integral'), shape: [states.length, solved[0].integral.length] }
        : undefined,
      radial: all('radial'),
    };
  },
});
