import { join } from 'node:path';
import { measurePython } from '../peers/python.js';
import { Unavailable, type Baseline, type Paths, type Prepare, type Suite } from '../suite.js';

const ORCA = 'crystal-field/ErCl63-.out';
const CHARGES = 'crystal-field/beta.inp';
const solver = 'crystal-field';

const DYSPROSIUM = { ion: 'Dy3+', electrons: 9, slater: [92373, 65281, 47642], zeta: 1915, states: 2002 };
const GADOLINIUM = { ion: 'Gd3+', electrons: 7, slater: [85300, 60517, 44731], zeta: 1504, states: 3432 };
type Ion = typeof DYSPROSIUM;

async function engineOf() {
  const { createEngine } = await import('@spindrift/scheduler');
  const { default: plugin } = await import('@spindrift/crystal-field');
  return createEngine({ plugins: [plugin], backend: 'inline' });
}

function systemOf({ ion, zeta }: Ion, { data = '' }: Paths, nudge = 0) {
  return {
    ion,
    freeIon: { zeta: `${zeta + 1e-6 * nudge} cm-1` },
    terms: [{ kind: 'point-charges' as const, file: join(data, CHARGES), shielding: true }],
  };
}

const erbium: Prepare = async ({ data = '' }) => {
  const engine = await engineOf();
  const terms = [{ kind: 'orca-ailft' as const, file: join(data, ORCA) }];
  return {
    async run(repetition) {
      const system = { terms, orbitalReduction: 1 - 1e-9 * repetition };
      return (await engine.run({ solver, task: 'levels', system })).variables.energy.values;
    },
  };
};

function allLevels(ion: Ion): Prepare {
  return async (paths) => {
    const engine = await engineOf();
    return {
      run: async (repetition) =>
        (await engine.run({ solver, task: 'levels', system: systemOf(ion, paths, repetition) })).variables.energy
          .values,
    };
  };
}

const lowestSixteen: Prepare = async (paths) => {
  const engine = await engineOf();
  const experiment = { temperature: { from: '2 K', to: '300 K', points: 100 } };
  return {
    async run(repetition) {
      const system = systemOf(DYSPROSIUM, paths, repetition);
      await engine.run({ solver, task: 'susceptibility', system, experiment });
      const { energy } = (await engine.run({ solver, task: 'g-tensor', system })).variables;
      return Array.from(energy.values).flatMap((value) => [value, value]);
    },
  };
};

function lapack(ion: Ion, goal: number, states = ion.states): Baseline {
  const measure = async (paths: Paths) => {
    const { wybourne } = (await (await engineOf()).run({ solver, task: 'parameters', system: systemOf(ion, paths) }))
      .variables;
    return measurePython('crystal-field', { ...ion, states, wybourne: Array.from(wybourne.values) }, paths);
  };
  return { name: 'LAPACK, eigenvalues alone', goal, tolerance: 1e-9, measure };
}

const nja: Baseline = {
  name: 'NJA-CFS',
  goal: 100,
  // Its hartree is 1e-7 off, and its tables are rounded.
  tolerance: 1e-6,
  measure(paths) {
    if (!paths.nja) throw new Unavailable('needs --nja');
    return measurePython(
      'nja-cfs',
      { folder: paths.nja, file: join(paths.data ?? '', ORCA), configuration: 'f11' },
      paths,
    );
  },
};

export const crystalField: Suite = {
  solver,
  workloads: [
    { name: 'er-ailft', files: [ORCA], prepare: erbium, baselines: [nja] },
    { name: 'dy-full', files: [CHARGES], prepare: allLevels(DYSPROSIUM), baselines: [lapack(DYSPROSIUM, 0.5)] },
    { name: 'dy-lowest', files: [CHARGES], prepare: lowestSixteen, baselines: [lapack(DYSPROSIUM, 5, 16)] },
    { name: 'gd-full', files: [CHARGES], prepare: allLevels(GADOLINIUM), baselines: [lapack(GADOLINIUM, 0.5)] },
  ],
};
