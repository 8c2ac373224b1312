import { constants, defineTask, JobError } from '@spindrift/core';
import { withChoices } from '@spindrift/magnetic-response';
import { z } from 'zod';
import { optionsSchema, systemSchema, thermalKeys } from '../schema.js';
import { stateCount } from '../system/molecule.js';
import { latticeHeatCapacity, overComponents } from '../thermal/corrections.js';
import { changesTowards } from '../thermal/derivatives.js';
import { estimateThermal, poseThermal, type ThermalProblem } from '../thermal/problem.js';
import { ROW } from '../thermal/request.js';
import { relative, solve, withErrors, type Observable, type Solution, type Variables } from '../thermal/solve.js';
import { CONVERGENCE, convergenceOf, NICKEL_DIMER, THERMAL } from './outputs.js';

const GAS_CONSTANT = constants.boltzmann * constants.avogadro;
/** In ln T: the step of the table in which T′ is looked up, and how far it reaches beyond the job's temperatures, try by try. */
const STEP = 0.07;
const REACHES = [1.5, 9];

/** With zero as its first field, and the table after its own temperatures. */
function widened(problem: ThermalProblem, reach: number): ThermalProblem {
  const [low, high] = [Math.min, Math.max].map((pick) => Math.log(problem.temperatures.reduce((a, b) => pick(a, b))));
  const table = Array.from({ length: Math.ceil((high - low + 2 * reach) / STEP) + 1 }, (_, k) =>
    Math.exp(low - reach + k * STEP),
  );
  return {
    ...problem,
    fields: Float64Array.from([0, ...problem.fields]),
    temperatures: Float64Array.from([...problem.temperatures, ...table]),
  };
}

/** The entropy counts against its distance from either of its limits, but not below the job's own temperatures. */
function observableOf(problem: ThermalProblem): Observable {
  const coldest = problem.temperatures.reduce((a, b) => Math.min(a, b));
  return {
    wantsMoment: false,
    judged(row, { temperatures, part }) {
      const most = Math.log(stateCount(part.molecule));
      const [, scales] = relative(
        row(ROW.entropy).map((entropy) => Math.min(entropy, most - entropy)),
        1e-8,
      );
      return [[row(ROW.entropy), scales.map((scale, t) => (temperatures[t] < coldest ? Infinity : scale))]];
    },
  };
}

function entropyChangeOf(
  problem: ThermalProblem,
  wide: ThermalProblem,
  sums: Solution['sums'],
): Variables<'entropyChange'> {
  const start = ROW.entropy * wide.temperatures.length;
  const entropyChange = overComponents(
    problem,
    ({ molarMass = NaN }, c) =>
      (f, t) =>
        ((1000 * GAS_CONSTANT) / molarMass) * (sums[c][0][start + t] - sums[c][f + 1][start + t]),
  );
  return { entropyChange };
}

/** Where the cubic with these ends and slopes, over [0, 1], takes a value between them. */
function crossing(ends: readonly number[], slopes: readonly number[], value: number): number {
  let [low, high] = [0, 1];
  for (let halving = 0; halving < 50; halving++) {
    const x = (low + high) / 2;
    const cubic = (ends[1] - ends[0]) * x * x * (3 - 2 * x) + x * (1 - x) * (slopes[0] * (1 - x) - slopes[1] * x);
    if (cubic < value - ends[0]) low = x;
    else high = x;
  }
  return low;
}

/** T′ − T, from ln S over ln T, whose slope is C/S. NaN where T′ is beyond the table. */
function temperatureChangeOf(problem: ThermalProblem, wide: ThermalProblem, sums: Solution['sums']): Float64Array {
  const nodes = wide.temperatures;
  const [entropy, capacity] = [ROW.entropy, ROW.heatCapacity].map((row) =>
    overComponents(
      wide,
      (part, c) => (f, t) =>
        sums[c][f][row * nodes.length + t] +
        latticeHeatCapacity(part, nodes[t]) / (row === ROW.entropy ? (part.debye?.exponent ?? 1) : 1),
    ),
  );
  const order = [...nodes.keys()].sort((a, b) => nodes[a] - nodes[b]);
  const changes = [...problem.fields].flatMap((field, f) =>
    Array.from(problem.temperatures, (temperature, t) => {
      if (field === 0) return 0;
      const start = (f + 1) * nodes.length;
      const above = order.findIndex((node) => entropy[start + node] > entropy[t]);
      if (above < 1 || !(entropy[start + order[above - 1]] > 0)) return NaN;
      const pair = [order[above - 1], order[above]];
      const width = Math.log(nodes[pair[1]] / nodes[pair[0]]);
      const slopes = pair.map((node) => (width * capacity[start + node]) / entropy[start + node]);
      const share = crossing(
        pair.map((node) => Math.log(entropy[start + node])),
        slopes,
        Math.log(entropy[t]),
      );
      return nodes[pair[0]] * Math.exp(share * width) - temperature;
    }),
  );
  return Float64Array.from(changes);
}

export const magnetocaloric = defineTask({
  summary: 'The isothermal entropy change and the adiabatic temperature change when a field is applied',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({
        ...thermalKeys(words),
        field: words.axis('field').prefault('7 T').describe('The change from zero'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    ...THERMAL,
    entropyChange: { dims: ['field', 'temperature'], unit: 'J/(kg K)', description: '−ΔS' },
    temperatureChange: {
      dims: ['field', 'temperature'],
      unit: 'K',
      description: 'T′ − T, where S(B, T′) = S(0, T) with the lattice',
      mayBeMissing: true,
    },
    ...CONVERGENCE,
  },
  plots: [
    { kind: 'lines', x: 'temperature', y: ['entropyChange'], yLabel: '−ΔS' },
    { kind: 'lines', x: 'temperature', y: ['temperatureChange'], yLabel: 'Adiabatic ΔT' },
  ],
  example: {
    system: { ...NICKEL_DIMER, molarMass: '650 g/mol', debye: { temperature: '60 K' } },
    experiment: { field: '2 7 T', temperature: { from: '1 K', to: '30 K', points: 59 } },
  },

  prepare(input) {
    const problem = poseThermal(input);
    const lacking = problem.parts.find(({ molarMass }) => molarMass === undefined);
    if (lacking)
      throw new JobError(
        lacking.pathOf('molarMass'),
        'is missing; the entropy change is per kg, so give one, as in "812.9 g/mol"',
      );
    return problem;
  },
  estimate: (problem) => estimateThermal(widened(problem, REACHES[0])),
  async run(problem, task) {
    const context = withChoices(task);
    const held = context.recall<number>('reach');
    for (let reach = held ?? REACHES[0]; ; reach = REACHES[1]) {
      const wide = widened(problem, reach);
      const solution = await solve(wide, () => observableOf(problem), context);
      const variables = withErrors(solution, (sums) => ({
        ...entropyChangeOf(problem, wide, sums),
        temperatureChange: temperatureChangeOf(problem, wide, sums),
      }));
      const isWhole = !variables.temperatureChange.values.some(Number.isNaN);
      if (!isWhole && held === undefined && reach < REACHES[1]) continue;
      context.remember('reach', reach);
      if (!isWhole)
        context.warn(
          'temperatureChange is missing where no temperature has the same entropy in the field, as for free spins without "debye"',
        );
      return { field: problem.fields, temperature: problem.temperatures, ...variables, ...convergenceOf(solution) };
    }
  },
  linearResponse(problem, neighbours, task) {
    const context = withChoices(task);
    const withOwn = (own: ThermalProblem): ThermalProblem & { own: ThermalProblem } => ({
      ...widened(own, context.recall<number>('reach') ?? REACHES[0]),
      own,
    });
    const finish = (wide: ReturnType<typeof withOwn>, sums: Solution['sums']): Variables<'entropyChange'> =>
      entropyChangeOf(wide.own, wide, sums);
    return changesTowards(
      withOwn(problem),
      neighbours.map(withOwn),
      { observable: observableOf(problem), quantity: 'entropy', finish },
      context,
    );
  },
});
