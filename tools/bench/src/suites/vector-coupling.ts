import { join } from 'node:path';
import { measurePython } from '../peers/python.js';
import type { Baseline, Paths, Prepare, Suite } from '../suite.js';

/** The 3p electrons and the term of each state. */
type States = readonly (readonly [number, string])[];

const statesOf = (electrons: number, terms: string): States => terms.split(' ').map((term) => [electrons, term]);
const IONS = [...statesOf(5, '5G 3I 1I'), ...statesOf(4, '6G 4I 2K')];
const TABLE = [...statesOf(6, '4F 4P 2G 2H 2P 2F'), ...IONS, ...statesOf(4, '6F')];
const BASIS = 'vector-coupling/wachters-8s4p2d.nw';

async function engineOf() {
  const { createEngine } = await import('@spindrift/scheduler');
  const { default: plugin } = await import('@spindrift/vector-coupling');
  return createEngine({ plugins: [plugin], backend: 'inline' });
}

function ours(states: States, hasFile = false): Prepare {
  return async ({ data = '' }) => {
    const engine = await engineOf();
    const system = {
      element: 'V',
      states: states.map(([p, term]) => ({ configuration: `[Ne] 3s2 3p${p} 3d3 4s2`, term })),
    };
    const options = { basis: hasFile ? { file: join(data, BASIS) } : ('limit' as const) };
    return {
      run: async () =>
        (await engine.run({ solver: 'vector-coupling', task: 'scf', system, options })).variables.energy.values,
    };
  };
}

/** The energy expression, which is not timed: the mean over all determinants, and the term's own among open shells. */
async function expressionOf([p, term]: States[number]): Promise<object> {
  const engine = await engineOf();
  const names = ['1s', '2s', '2p', '3s', '3p', '3d', '4s'];
  const shells = names.map((name, a) => [Number(name[0]), 'spd'.indexOf(name[1]), [2, 2, 6, 2, p, 3, 2][a]]);
  const coefficients = async (configuration: string, name: string): Promise<Map<string, number>> => {
    const { variables } = await engine.run({
      solver: 'vector-coupling',
      task: 'coefficients',
      system: { configuration, term: name },
    });
    return new Map(variables.integral.labels?.map((label, x) => [label, variables.coefficient.values[x]]));
  };
  const [own, ofPair] = [await coefficients(`3p${p} 3d3`, term), await coefficients('2p2 3d2', 'average')];
  const mean = await coefficients(names.map((name) => `${name}1`).join(' '), 'average');
  const terms = [...mean].map(([label, ofOnes]) => {
    const [a, b] = label
      .slice(3, -1)
      .split(',')
      .map((name) => names.indexOf(name));
    const [n, m] = [shells[a][2], shells[b][2]];
    const within = shells[a][1] === 0 ? 1 : (ofPair.get(label.replaceAll('3p', '2p')) ?? 0);
    return [
      label[0],
      Number(label[1]),
      a,
      b,
      own.get(label) ?? (a === b ? (within * n * (n - 1)) / 2 : ofOnes * n * m),
    ];
  });
  return { shells, terms };
}

function numpy(states: States, tolerance: number): Baseline {
  const measure = async (paths: Paths) =>
    measurePython(
      'vector-coupling',
      { charge: 23, radius: 36, states: await Promise.all(states.map(expressionOf)) },
      paths,
    );
  return { name: 'NumPy at the limit', goal: 1, tolerance, measure };
}

const MANY = Array.from({ length: 10 }, () => IONS).flat();

export const vectorCoupling: Suite = {
  solver: 'vector-coupling',
  workloads: [
    // The Gaussian energies lie up to 0.2 hartree above the limit.
    { name: 'vanadium-table', files: [BASIS], prepare: ours(TABLE, true), baselines: [numpy(TABLE, 3e-4)] },
    { name: 'vanadium-limit', prepare: ours(IONS), baselines: [numpy(IONS, 1e-8)] },
    { name: 'sixty-states', prepare: ours(MANY), baselines: [numpy(MANY, 1e-8)] },
  ],
};
