import { below, defineTask, JobError, type PlotHint, type PrepareContext, type TaskContext } from '@spindrift/core';
import { decodeText } from '@spindrift/formats';
import { z } from 'zod';
import { fittedKinds, targetsOf } from '../phi/data-sets.js';
import { bestOf, fit } from '../phi/fit.js';
import { readInput } from '../phi/input.js';
import { isScanned, jobOf, SCANS, type Setting } from '../phi/jobs.js';
import { refuse } from '../phi/lines.js';
import { modelOf } from '../phi/model.js';
import type { Kind } from '../phi/params.js';
import { multipletReport, statesReport } from '../phi/report.js';
import { prefixed, runKept, simulate, type Data, type Host, type Variables } from '../phi/run.js';
import { survey } from '../phi/survey.js';
import { readTable, tableOf, writeTable } from '../phi/tables.js';

const LABELS = { sus: 'χT', tensor: 'Principal χT', mag: 'M', mce: '−ΔS', heat: 'C', epr: 'Spectrum' };

const PLOTS: PlotHint[] = [
  ...Object.entries(LABELS).flatMap(([name, yLabel]): PlotHint[] => {
    const { along, variable } = SCANS[name as keyof typeof LABELS];
    const series = [along === 'field' ? 'temperature' : 'field', 'frequency', 'axis', 'axis2'].map(
      (dim) => `fit.${name}.${dim}`,
    );
    return [
      { kind: 'fit', set: name, x: `fit.${name}.${along}`, series },
      {
        kind: 'lines',
        x: `${name}.${along}`,
        y: [`${name}.${name === 'tensor' ? 'principalChiT' : variable}`],
        yLabel,
      },
    ];
  }),
  { kind: 'levels', x: 'zeeman.field', y: ['zeeman.energy'], yLabel: 'Energy' },
  { kind: 'levels', y: ['levels.energy'], yLabel: 'Energy' },
  { kind: 'lines', x: 'p1', y: ['survey.value'] },
  { kind: 'sticks', x: 'block', y: ['blockSize'], yLabel: 'Multiplets of each total spin' },
];

async function readText(file: string, context: PrepareContext): Promise<string> {
  const path = ['system', 'file'];
  const bytes = await context.readFile(file).catch((error: unknown) => {
    throw error instanceof JobError ? new JobError(path, error.reason) : error;
  });
  return below(path, () => decodeText(bytes, file));
}

async function simulation(
  setting: Setting,
  data: Data,
  context: Host & Pick<TaskContext, 'attach'>,
): Promise<Variables> {
  const { input } = setting;
  const results = await simulate(setting, data, context);
  const variables: Variables = {};
  for (const [name, result] of Object.entries(results)) {
    const kind = name as Kind;
    Object.assign(variables, prefixed(isScanned(kind) ? kind : 'levels', result.variables));
    context.attach(`_${kind}.res`, () => writeTable(tableOf(input, kind, result), input));
  }
  const { levels } = results;
  if (levels?.task === 'states') context.attach('_states.res', () => statesReport(levels.variables, input));
  else if (levels) {
    const multiplets = await runKept(setting, jobOf(setting, 'multiplets'), context);
    Object.assign(variables, prefixed('multiplets', multiplets.variables));
    context.attach('_states.res', () => multipletReport(multiplets.variables, input));
  }
  return variables;
}

export const phi = defineTask({
  summary: 'Runs an input file of the program PHI, with the .exp files beside it, and attaches its .res files',
  input: () =>
    z.strictObject({
      system: z.strictObject({ file: z.string().describe('A .input file') }),
      options: z
        .strictObject({
          converged: z.boolean().default(false).describe('Averages powders until they converge, whatever Field says'),
        })
        .prefault({}),
    }),
  outputs: {},
  passesOn: true,
  plots: PLOTS,
  attachments: {
    '_sus.res': 'χT over the temperature, for each field',
    '_tensor.res': 'The six elements of the χT tensor, likewise',
    '_mag.res': 'M over the field, for each temperature',
    '_mce.res': '−ΔS over the temperature, for each field',
    '_heat.res': 'C over the temperature, for each field',
    '_epr.res': 'The spectra, for each frequency and temperature',
    '_levels.res': 'The energies',
    '_G.res': 'The g values of the doublets, and with D their axes',
    '_zeeman.res': 'The energies over the field',
    '_survey.res': 'The parameters and the value at each step of a survey',
    '_states.res': 'Wavefunctions, transition probabilities and g-tensors',
    '_*.res': 'With Save: the tables of each step of a survey, as _1_sus.res, _2_sus.res, …',
    '.best': 'The fitted parameters',
  },
  example: { system: { file: 'dimer.input' } },

  async prepare({ system: { file }, options }, context) {
    const input = readInput(await readText(file, context), file);
    const setting = { input, model: modelOf(input), isConverged: options.converged };
    const { mode, switches, bias } = input.params;
    const needsIsotropy = switches.Approx ?? (mode.name === 'coupling' ? mode.line : undefined);
    const { anisotropy } = setting.model;
    if (needsIsotropy && anisotropy)
      refuse(
        needsIsotropy,
        `${switches.Approx ? 'Approx' : 'Coupling Report'} needs an isotropic system, but ${anisotropy.place} makes this one anisotropic`,
      );
    for (const section of input.sections) targetsOf(setting, section);
    const data: Data = {};
    if (input.sections.length === 0 || input.point) return { setting, data };
    if (fittedKinds(input).length === 0)
      refuse(mode.line, 'a Zeeman diagram has no data to compare with; add another letter');
    for (const kind of fittedKinds(input)) {
      const name = `${file.replace(/\.[^./\\]*$/, '')}_${kind}.exp`;
      data[kind] = readTable(await readText(name, context), name, input, kind);
    }
    if (bias)
      context.warn(
        "Residual weights each squared residual by T, B or E, or by its inverse. That is our reading: PHI's manual gives no formula",
      );
    return { setting, data };
  },
  // Each of its jobs is estimated by itself.
  estimate: () => ({ bytes: 1e7, operations: 1e6, advice: 'use a smaller input' }),
  async run({ setting, data }, context) {
    const { input } = setting;
    switch (input.params.mode.name) {
      case 'sim':
        return simulation(setting, data, context);
      case 'fit': {
        const { best, variables } = await fit(setting, data, context);
        context.attach('.best', () => bestOf(best, variables));
        return { ...variables, ...(await simulation(best, data, context)) };
      }
      case 'sur': {
        const { variables, table, steps } = await survey(setting, data, context);
        context.attach('_survey.res', () => writeTable(table, input));
        for (const [ending, text] of Object.entries(steps ?? {})) context.attach(ending, () => text);
        return variables;
      }
      case 'coupling': {
        const { block, blockSize } = (
          await runKept(setting, jobOf(setting, 'multiplets', {}, { sizesOnly: true }), context)
        ).variables;
        return { block, blockSize };
      }
      case 'matrix': {
        const { basis, hamiltonianReal, hamiltonianImag } = (
          await runKept(setting, jobOf(setting, 'states', { doublets: 0 }, { hamiltonian: true }), context)
        ).variables;
        return { basis, hamiltonianReal, hamiltonianImag };
      }
    }
  },
});
