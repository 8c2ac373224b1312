import { defineKernel, defineTask, JobError, quoted, below } from '@spindrift/core';
import { z } from 'zod';
import { attachModel, MODEL_FILES } from '../files/attach.js';
import { Levels, type Level, type SolvedShell } from '../levels/levels.js';
import { findLevel, placeInManifold, type Found } from '../levels/names.js';
import type { Deviations, Named } from '../lines/kernels.js';
import { leastF, type Model } from '../model/model.js';
import { experimentKeys, optionsSchema, systemSchema } from '../model/schema.js';
import { steps } from '../rotors/coupling.js';
import { structureOf } from '../rotors/rotor.js';
import { termsBetween, termsOf } from '../rotors/terms.js';
import { ENERGY } from '../units.js';
import { HYDROXYL } from './examples.js';
import { heedFindings, planAll, prefixOf, splitName, unitsOf, warnOfPurity } from './plan.js';
import { estimateOf, poseProblem, type Problem } from './problem.js';

type Listed = Level & { readonly error: number };
type Wanted =
  { readonly names: readonly Named[] } | { readonly span: readonly [number, number]; readonly jMax: number };

function foundIn(levels: Levels, wanted: Wanted): Found[] {
  if ('names' in wanted)
    return wanted.names.map(({ name, index }) =>
      below(['experiment', 'levels', index], () => {
        const found = findLevel(levels, name);
        if (!found)
          throw new JobError(
            [],
            `there is no level ${quoted(name)}; a level is "<manifold> <J or F> <symmetry> <number>"`,
          );
        return found;
      }),
    );
  return levels.model.manifolds.flatMap((_, manifold) =>
    steps(wanted.span[0] + leastF(levels.model, manifold), Math.min(wanted.jMax, wanted.span[1] + 0.5))
      .map((f) => levels.at(manifold, f))
      .flatMap((shell) => shell.levels.map((__, level): Found => [shell, level])),
  );
}

/** For each change of the terms, that of each energy. */
export function shiftsOf(found: readonly Found[], changes: Deviations): Float64Array[] {
  return changes.map((change) => {
    const [terms, known] = [new Map(change), new Map<SolvedShell, Float64Array>()];
    return Float64Array.from(found, ([shell, level]) => {
      const shifts = known.get(shell) ?? shell.shifts(terms);
      known.set(shell, shifts);
      return shifts[level];
    });
  });
}

export const listLevels = defineKernel({
  cpu(input: Wanted & { model: Model; deviations: Deviations }, { linearAlgebra }): Listed[] {
    const found = foundIn(new Levels(input.model, linearAlgebra), input);
    const shifts = shiftsOf(found, input.deviations);
    return found.map(([shell, level], i) => ({
      ...shell.describe(level),
      error: Math.hypot(...shifts.map((own) => own[i])),
    }));
  },
});

/** The names of each molecule. */
export function namesOf(problem: Problem, names: readonly string[]): Named[][] {
  const split = names.map((name, index) => ({ ...splitName(problem, name), index }));
  return problem.molecules.map((_, m) => split.filter(({ molecule }) => molecule === m));
}

/** The change of one molecule's terms towards each neighbour; nothing if one has other operators. */
export function changesOf({ molecules }: Problem, neighbours: readonly Problem[], m: number): Deviations | undefined {
  const { model } = molecules[m];
  const [structure, terms] = [structureOf(model), termsOf(model)];
  if (neighbours.some((other) => structureOf(other.molecules[m].model) !== structure)) return undefined;
  return neighbours.map((other) => [...termsBetween(terms, termsOf(other.molecules[m].model))]);
}

const perLevel = (description: string, unit = '1') => ({ dims: ['level'], unit, description }) as const;
const ofSome = (description: string) => ({ ...perLevel(description), optional: true, mayBeMissing: true }) as const;

export const levels = defineTask({
  summary: 'Energy levels with their quantum numbers',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z
        .strictObject({
          ...experimentKeys(words),
          levels: z.array(z.string()).min(1).optional().describe('Names to select; all, by energy, if left out'),
          reduction: words.scalar(ENERGY).optional().describe("The B of reducedEnergy; the first state's if left out"),
        })
        .prefault({}),
      options: optionsSchema(words),
    }),
  outputs: {
    level: perLevel('Labelled with the names'),
    energy: perLevel('The term value', 'cm-1'),
    reducedEnergy: perLevel('The energy less reduction × J(J + 1)', 'cm-1'),
    j: perLevel('J'),
    f: ofSome('F, with nuclei'),
    state: perLevel('The state, by its place in its manifold'),
    n: perLevel('N'),
    component: perLevel('The spin component, 1 for F1'),
    purity: perLevel('The weight of the functions that it is labelled by'),
    omega: ofSome('Ω, of a linear molecule'),
    ka: ofSome('Ka, or |K| of a symmetric top'),
    kc: ofSome('Kc'),
    l: ofSome('The sign of K·l, of a symmetric top'),
    degeneracy: perLevel('The spin weight times 2F + 1'),
  },
  plots: [{ kind: 'ladders', x: 'j', y: ['energy'] }],
  attachments: MODEL_FILES,
  example: { system: HYDROXYL, options: { jMax: 10.5 } },

  async prepare({ system, experiment, options }, context) {
    const problem = await poseProblem(system, experiment, options, false, context);
    const { B = 0, C = B, BBar } = problem.molecules[0].model.states[0].constants;
    const usual = BBar ?? (problem.molecules[0].model.type === 'asymmetric-top' ? (B + C) / 2 : B);
    return {
      ...problem,
      names: experiment.levels,
      reduction: experiment.reduction ?? usual,
      isRanged: experiment.range !== undefined,
    };
  },
  estimate: (problem) => estimateOf(problem, 0),

  async run(problem, context) {
    const { molecules, names, range } = problem;
    let all: { level: Listed; model: Model; name: string }[] = [];
    if (names) {
      const own = namesOf(problem, names);
      const found = await context.map(
        listLevels,
        molecules.map(({ model, deviations }, m) => ({ model, deviations, names: own[m] })),
      );
      own.forEach((named, m) =>
        named.forEach(
          ({ index }, i) => (all[index] = { level: found[m][i], model: molecules[m].model, name: names[index] }),
        ),
      );
    } else {
      const plans = await planAll(problem, true, context);
      context.freeze(plans.map(({ choices }) => choices));
      for (const plan of plans) {
        const { model, deviations, name } = plan.molecule;
        const found = (
          await context.map(
            listLevels,
            unitsOf(plan, problem).map(({ span, jMax }) => ({ model, deviations, span, jMax })),
          )
        ).flat();
        const lowest = new Map<string, [number, number, number]>();
        for (const { manifold, f, energy } of found)
          if (energy < (lowest.get(`${manifold} ${f}`)?.[2] ?? Infinity))
            lowest.set(`${manifold} ${f}`, [manifold, f, energy]);
        heedFindings(plan, [{ lowest: [...lowest.values()] }], context);
        all = all.concat(found.map((level) => ({ level, model, name: prefixOf(problem, name) + level.name })));
      }
      all = all
        .filter(({ level }) => !problem.isRanged || (level.energy >= range[0] && level.energy <= range[1]))
        .sort((a, b) => a.level.energy - b.level.energy);
    }
    warnOfPurity(
      all.map(({ level }) => level),
      context,
    );
    attachModel(problem, undefined, context);
    const column = (valueOf: (level: Listed, model: Model) => number | undefined): Float64Array =>
      Float64Array.from(all, ({ level, model }) => valueOf(level, model) ?? NaN);
    const optional = (key: 'omega' | 'ka' | 'kc' | 'l'): object =>
      all.some(({ level }) => level[key] !== undefined) ? { [key]: column((level) => level[key]) } : {};
    const hasErrors = molecules.some(({ deviations }) => deviations.length > 0);
    return {
      level: { values: [...all.keys()], labels: all.map(({ name }) => name) },
      energy: { values: column(({ energy }) => energy), ...(hasErrors && { error: column(({ error }) => error) }) },
      reducedEnergy: column(({ energy, j }) => energy - problem.reduction * j * (j + 1)),
      j: column(({ j }) => j),
      ...(molecules.some(({ model }) => model.nuclei.length > 0) && { f: column(({ f }) => f) }),
      state: column((level, model) => placeInManifold(model, level)),
      n: column(({ n }) => n),
      component: column(({ component }) => component),
      purity: column(({ purity }) => purity),
      ...{ ...optional('omega'), ...optional('ka'), ...optional('kc'), ...optional('l') },
      degeneracy: column(({ degeneracy }) => degeneracy),
    };
  },

  linearResponse(problem, neighbours, { linearAlgebra }) {
    const { names, molecules } = problem;
    const changes = molecules.map((_, m) => changesOf(problem, neighbours, m));
    if (!names || changes.includes(undefined)) return Promise.resolve([]);
    const energies = neighbours.map(() => new Float64Array(names.length));
    for (const [m, own] of namesOf(problem, names).entries())
      shiftsOf(foundIn(new Levels(molecules[m].model, linearAlgebra), { names: own }), changes[m] ?? []).forEach(
        (shifts, n) => own.forEach(({ index }, i) => (energies[n][index] = shifts[i])),
      );
    return Promise.resolve(energies.map((energy) => ({ energy })));
  },
});
