import type { Job, Result } from '@spindrift/core';
import { measurePython } from '../peers/python.js';
import type { Baseline, Prepare, Suite, Workload } from '../suite.js';

/** In SI units, as the baselines take it. */
interface Particle {
  readonly core: number;
  readonly sigma: number;
  readonly coating: number;
  readonly magnetization: number;
  readonly anisotropy: number;
  readonly temperature: number;
  readonly easyAxis?: readonly number[];
}

const COMMON = { viscosity: 1e-3, damping: 0.1 };
const HEATER = { core: 18e-9, sigma: 0.15, coating: 1e-8, magnetization: 4e5, anisotropy: 15e3, temperature: 310 };
const MOBILE = { core: 22e-9, sigma: 0, coating: 4e-9, magnetization: 4e5, anisotropy: 9e3, temperature: 300 };
const FIXED = {
  core: 2e-8,
  sigma: 0,
  coating: 0,
  magnetization: 474e3,
  anisotropy: 1250,
  temperature: 293,
  easyAxis: [1, 1, 0],
};
const LISSAJOUS = {
  baseFrequency: 1531.86,
  amplitudes: [
    [0.012, 0, 0],
    [0, 0.012, 0],
  ],
  multiples: [16, 17],
  harmonics: 510,
};

const spread = (count: number, at: (share: number) => number): number[] =>
  Array.from({ length: count }, (_, k) => at(k / (count - 1)));
const inTesla = (values: readonly number[]): string => `${values.join(' ')} T`;

function ours(
  particle: Particle,
  task: string,
  experiment: Job['experiment'],
  read: (result: Result) => number[],
): Prepare {
  const { core, sigma, coating, magnetization, anisotropy, temperature, easyAxis } = particle;
  const systemOf = (nudge: number) => ({
    ...(easyAxis && { model: 'immobile', easyAxis }),
    coreDiameter: { median: `${core} m`, sigma },
    coating: `${coating} m`,
    saturationMagnetization: `${magnetization} A/m`,
    anisotropy: `${anisotropy} J/m3`,
    temperature: `${nudge * temperature} K`,
  });
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/diffusion-jump');
    const engine = createEngine({ plugins: [plugin], backend: 'inline', linearAlgebra: 'embedded' });
    return {
      run: async (repetition) =>
        read(await engine.run({ solver: 'diffusion-jump', task, system: systemOf(1 + 1e-9 * repetition), experiment })),
      dispose: () => engine.dispose(),
    };
  };
}

/** The baseline solves a sample of the points, and its time is multiplied by `factor`. */
function sampled(name: string, goal: number, factor: number, input: object): Baseline {
  return {
    name,
    goal,
    tolerance: 3e-5,
    async measure(paths) {
      const { seconds, values } = await measurePython('diffusion-jump', input, paths);
      return { seconds: factor * seconds, values };
    },
  };
}

/** The sample has each of the ten amplitudes once. */
function heatingMap(name: string, rows: number, schemes: Record<string, object>): Workload {
  const [amplitudes, frequencies] = [
    spread(10, (share) => 0.002 + 0.023 * share),
    spread(rows, (share) => 5e4 * 20 ** share),
  ];
  const rowOf = (k: number): number => Math.round((((3 * k + 4) % 10) * (rows - 1)) / 9);
  const points = amplitudes.map((amplitude, k) => [amplitude, frequencies[rowOf(k)]]);
  const loops = ({ variables }: Result): number[] => {
    const all = Array.from(variables.magnetization.values);
    return points.flatMap((_, k) => all.slice(128 * (10 * rowOf(k) + k)).slice(0, 128));
  };
  const input = { task: 'hysteresis', system: { ...COMMON, ...HEATER }, points, steps: 64 };
  return {
    name,
    prepare: ours(
      HEATER,
      'hysteresis',
      { amplitude: inTesla(amplitudes), frequency: `${frequencies.join(' ')} Hz` },
      loops,
    ),
    baselines: Object.entries(schemes).map(([scheme, settings]) =>
      sampled(`NumPy, ${scheme}`, 15, rows, { ...input, ...settings }),
    ),
  };
}

/** Offsets of the 30 × 30 grid, none the mirror image of another. The baseline takes the first three. */
function voxels(name: string, particle: Particle, count: number, settings: object): Workload {
  const grid = spread(30, (share) => 0.03 * share - 0.015);
  const offsets = Array.from({ length: count }, (_, k) => [grid[(11 * k + 2) % 30], grid[(7 * k + 5) % 30], 0]);
  const { baseFrequency, amplitudes, multiples, harmonics } = LISSAJOUS;
  const drive = multiples.map((multiple, k) => ({ amplitude: inTesla(amplitudes[k]), multiple }));
  const experiment = { baseFrequency: `${baseFrequency} Hz`, drive, offsets: offsets.map(inTesla) };
  const spectra = ({ variables: { harmonicReal, harmonicImag } }: Result): number[] =>
    [harmonicReal, harmonicImag].flatMap(({ values }) => Array.from(values).slice(0, 9 * (harmonics + 1)));
  const input = {
    task: 'system-matrix',
    system: { ...COMMON, ...particle },
    ...LISSAJOUS,
    offsets: offsets.slice(0, 3),
    ...settings,
  };
  return {
    name,
    prepare: ours(particle, 'system-matrix', experiment, spectra),
    baselines: [sampled('SciPy, BDF', 20, count / 3, input)],
  };
}

const SMALLEST = { reach: 5, sizeStep: 0.25, nodes: 2.5 };
/** The quickest of the degrees 12, 14 and 16. */
const FIXED_SETTINGS = { degree: 14, accuracy: 1e-4, warmUp: 1e-6 };

export const diffusionJump: Suite = {
  solver: 'diffusion-jump',
  workloads: [
    heatingMap('heating-map', 10, { 'usual rule': { reach: 5, sizeStep: 0.125, nodes: 4 }, smallest: SMALLEST }),
    heatingMap('heating-map-1000-points', 100, { smallest: SMALLEST }),
    voxels('system-matrix-30-immobile', FIXED, 3, FIXED_SETTINGS),
    voxels('system-matrix-30-immobile-30-offsets', FIXED, 30, FIXED_SETTINGS),
    voxels('system-matrix-30-mobile', MOBILE, 3, { degree: 17, accuracy: 1e-6, warmUp: 1e-4 }),
  ],
};
