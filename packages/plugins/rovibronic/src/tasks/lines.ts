import { defineTask, JobError, quoted } from '@spindrift/core';
import { z } from 'zod';
import { attachLines, attachModel, LINE_FILES, MODEL_FILES } from '../files/attach.js';
import { forEachListed } from '../files/line-list.js';
import { groupedBy } from '../levels/eigenstates.js';
import { Levels } from '../levels/levels.js';
import { findLine } from '../levels/names.js';
import { ABSORPTION, intensityUnit, strengthUnit } from '../lines/intensity.js';
import { blended, partsOf } from '../lines/blends.js';
import { COLUMNS, listLines, namedLines, type LineTable } from '../lines/kernels.js';
import { merged, type Line } from '../lines/line.js';
import { experimentKeys, fieldKeys, optionsSchema, systemSchema } from '../model/schema.js';
import { HYDROXYL_BAND } from './examples.js';
import { changesOf, namesOf, shiftsOf } from './levels.js';
import { heedFindings, planAll, prefixOf, unitsOf, warnOfPurity, type Context, type Plan } from './plan.js';
import { estimateOf, poseProblem, type Problem } from './problem.js';

function linesOf({ rows, levels }: LineTable, { input: { model } }: Plan, prefix: string): Line[] {
  return Array.from({ length: rows.length / COLUMNS.length }, (_, i) => {
    const [position, intensity, strength, einsteinA, thermal, error, a, b] = rows.subarray(i * COLUMNS.length);
    const [upper, lower] = [levels[a], levels[b]];
    return {
      name: `${prefix}${upper.name} - ${lower.name}`,
      position,
      intensity,
      strength,
      einsteinA,
      hitran: ABSORPTION * thermal,
      lowerEnergy: lower.energy,
      gUpper: upper.degeneracy,
      gLower: lower.degeneracy,
      error,
      ends: { model, upper, lower },
    };
  });
}

/** The lines of the lists that `isWanted` takes, and the partition function of each list. */
async function listed(
  problem: Problem,
  isWanted: (line: Line) => boolean,
  context: Context,
): Promise<[Line[], number[]]> {
  const [lines, sums]: [Line[], number[]] = [[], []];
  for (const list of problem.lists) {
    const prefix = prefixOf(problem, list.name);
    const visit = (own: Line): void => {
      const line = prefix ? { ...own, name: prefix + own.name } : own;
      if (isWanted(line)) lines.push(line);
    };
    sums.push(await forEachListed(list, problem.temperatures.rotational, problem.intensity, context, visit));
  }
  return [lines, sums];
}

async function allLines(problem: Problem, plans: readonly Plan[], context: Context): Promise<[Line[], number[]]> {
  const { range, merge } = problem;
  const minIntensity = merge > 0 ? 0 : problem.minIntensity;
  const [own, sums] = await listed(
    problem,
    ({ position, intensity }) => position >= range[0] && position <= range[1] && Math.abs(intensity) >= minIntensity,
    context,
  );
  const parts = [own];
  for (const plan of plans) {
    const { deviations, name } = plan.molecule;
    const tables = await context.map(
      listLines,
      unitsOf(plan, problem).map((unit) => ({ ...unit, deviations, minIntensity })),
    );
    heedFindings(plan, tables, context);
    parts.push(...tables.map((table) => linesOf(table, plan, prefixOf(problem, name))));
  }
  const lines = merged(
    parts.flat().sort((a, b) => a.position - b.position),
    merge,
  );
  return [lines.filter(({ intensity }) => Math.abs(intensity) >= problem.minIntensity), sums];
}

async function chosenLines(
  problem: Problem,
  names: readonly string[],
  plans: readonly Plan[],
  context: Context,
): Promise<[Line[], number[]]> {
  const wanted = new Set(names);
  const [own, sums] = await listed(problem, ({ name }) => wanted.has(name), context);
  const known = new Map(own.map((line) => [line.name, line]));
  const lines = names.map((name) => known.get(name));
  for (const [m, all] of namesOf(problem, names).entries()) {
    const [plan, named] = [plans[m], all.filter(({ index }) => !lines[index]).flatMap(partsOf)];
    const [table] = await context.map(namedLines, [
      { ...unitsOf(plan, problem)[0], deviations: plan.molecule.deviations, names: named },
    ]);
    heedFindings(plan, [table], context);
    const found = linesOf(table, plan, '');
    for (const [index, group] of groupedBy(named.keys(), (i) => named[i].index))
      lines[index] = { ...blended(group.map((i) => [found[i], named[i].share])), name: names[index] };
  }
  const missing = lines.indexOf(undefined);
  if (missing >= 0)
    throw new JobError(['experiment', 'lines', missing], `the list has no line ${quoted(names[missing])}`);
  return [lines as Line[], sums];
}

const perLine = (description: string, unit: string) => ({ dims: ['line'], unit, description }) as const;

export const lines = defineTask({
  summary: 'Positions, intensities and strengths of lines',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z
        .strictObject({
          ...experimentKeys(words),
          ...fieldKeys(words),
          lines: z.array(z.string()).min(1).optional().describe('Names to select; all, by position, if left out'),
        })
        .prefault({}),
      options: optionsSchema(words),
    }),
  outputs: {
    line: perLine('Labelled with the names', '1'),
    position: perLine('The upper energy less the lower', 'cm-1'),
    intensity: perLine('In the unit that experiment.intensity implies', 'debye2'),
    lineStrength: {
      ...perLine('S, with the spin weight; in uB2 if magnetic, and 1 for other ranks', 'debye2'),
      mayBeMissing: true,
    },
    einsteinA: { ...perLine('The rate of spontaneous emission', '1/s'), mayBeMissing: true },
    lowerEnergy: perLine('The energy of the lower level', 'cm-1'),
    upperJ: { ...perLine('J of the upper level', '1'), mayBeMissing: true },
    lowerJ: { ...perLine('J of the lower level; against position it is the Fortrat diagram', '1'), mayBeMissing: true },
    lineCount: { dims: [], unit: '1', description: 'Of those listed' },
    partitionFunction: {
      dims: [],
      unit: '1',
      description: 'Q; of a mixture, one for each model and then each list',
      mayBeMissing: true,
    },
  },
  plots: [{ kind: 'sticks', x: 'position', y: ['intensity'] }],
  attachments: { ...MODEL_FILES, ...LINE_FILES },
  example: { system: HYDROXYL_BAND, options: { minIntensity: 1e-6 } },

  async prepare({ system, experiment, options }, context) {
    return { ...(await poseProblem(system, experiment, options, true, context)), names: experiment.lines };
  },
  estimate: (problem) => estimateOf(problem, problem.names ? 0 : 700),

  async run(problem, context) {
    const { names, molecules } = problem;
    const plans = await planAll(problem, !names, context);
    const [found, ofLists] = await (names
      ? chosenLines(problem, names, plans, context)
      : allLines(problem, plans, context));
    context.freeze(plans.map(({ choices }) => choices));
    warnOfPurity(
      found.flatMap(({ ends }) => (ends ? [ends.upper, ends.lower] : [])),
      context,
    );
    if (found.length === 0) context.warn('no line is within experiment.range and above options.minIntensity');
    attachModel(problem, plans, context);
    attachLines(found, context);
    const column = (valueOf: (line: Line) => number): Float64Array => Float64Array.from(found, valueOf);
    const models = molecules.map(({ model }) => model);
    const sums = [...plans.map(({ input }) => input.populations.partitionFunction), ...ofLists];
    const hasErrors = molecules.some(({ deviations }) => deviations.length > 0);
    return {
      line: { values: column(() => 0).map((_, i) => i), labels: found.map(({ name }) => name) },
      position: {
        values: column(({ position }) => position),
        ...(hasErrors && { error: column(({ error }) => error) }),
      },
      intensity: { values: column(({ intensity }) => intensity), unit: intensityUnit(problem.intensity, models) },
      lineStrength: { values: column(({ strength }) => strength), unit: strengthUnit(models) },
      einsteinA: column(({ einsteinA }) => einsteinA),
      lowerEnergy: column(({ lowerEnergy }) => lowerEnergy),
      upperJ: column(({ ends }) => ends?.upper.j ?? NaN),
      lowerJ: column(({ ends }) => ends?.lower.j ?? NaN),
      lineCount: found.length,
      partitionFunction: sums.length === 1 ? sums[0] : { values: sums, dims: ['component'], shape: [sums.length] },
    };
  },

  linearResponse(problem, neighbours, { linearAlgebra }) {
    const { names, molecules } = problem;
    const changes = molecules.map((_, m) => changesOf(problem, neighbours, m));
    if (!names || problem.fields || problem.lists.length > 0 || changes.includes(undefined)) return Promise.resolve([]);
    const positions = neighbours.map(() => new Float64Array(names.length));
    for (const [m, all] of namesOf(problem, names).entries()) {
      const own = all.flatMap(partsOf);
      const levels = new Levels(molecules[m].model, linearAlgebra);
      const ends = own.flatMap(({ name }) => findLine(levels, name) ?? []);
      shiftsOf(ends, changes[m] ?? []).forEach((shifts, n) =>
        own.forEach(({ index, share }, i) => (positions[n][index] += share * (shifts[2 * i] - shifts[2 * i + 1]))),
      );
    }
    return Promise.resolve(positions.map((position) => ({ position })));
  },
});
