import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Job, Result } from '@spindrift/core';
import { measurePython } from '../peers/python.js';
import { Unavailable, type Baseline, type Prepare, type Suite, type Workload } from '../suite.js';
import { chainOf, COSY_CHAIN, cosyJob, HSQC, hsqcJob, LONG_CHAIN, spectrumJob, type Chain } from './nmr/models.js';

/** `nudge` is 1 in the first call. */
function ours(jobOf: (nudge: number) => Job, read: (variables: Result['variables']) => ArrayLike<number>): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/nmr');
    const engine = createEngine({ plugins: [plugin], backend: 'inline', linearAlgebra: 'embedded' });
    return {
      run: async (repetition) => read((await engine.run(jobOf(1 + 1e-9 * repetition))).variables),
      dispose: () => engine.dispose(),
    };
  };
}

const AXIS = { frequency: 400, from: 0.7, to: 3.9, nbPoints: 4001, lineWidth: 1.5 };

function signalsToXY({ shifts, couplings }: Chain, maxClusterSize: number): Baseline {
  const signals = shifts.map((delta, i) => ({
    delta,
    atoms: [i],
    nbAtoms: 1,
    js: couplings.flatMap(([a, b, coupling]) =>
      a === i || b === i ? { atoms: [a + b - i], coupling, multiplicity: 'd' } : [],
    ),
  }));
  return {
    name: `signalsToXY, clusters of ${maxClusterSize}`,
    goal: 10,
    tolerance: 0.03,
    shapeOnly: true,
    async prepare({ nmrProcessing: folder }) {
      if (!folder) throw new Unavailable('give --nmr-processing DIR');
      const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as {
        exports: { '.': { default: string } };
      };
      const entry = pathToFileURL(join(folder, exports['.'].default)).href;
      const peer = (await import(entry)) as { signalsToXY(signals: object[], options: object): { y: Float64Array } };
      const options = { ...AXIS, shape: { kind: 'lorentzian', fwhm: AXIS.lineWidth }, maxClusterSize };
      return { run: () => peer.signalsToXY(structuredClone(signals), options).y };
    },
  };
}

function spectrum(chain: Chain, sizes: readonly number[]): Workload {
  return {
    name: `spectrum-${chain.shifts.length}`,
    prepare: ours(
      (nudge) => spectrumJob(chain, AXIS, nudge),
      ({ spectrum }) => spectrum.values,
    ),
    baselines: sizes.map((size) => signalsToXY(chain, size)),
  };
}

/** Every so many values are compared. */
const STRIDE = 37;
const POINTS = 1024;

/** With `timed`, the baseline computes only that many values of t1, and their signals are compared. */
function plane(
  name: string,
  jobOf: (times: number, points: number, nudge: number) => Job,
  model: object,
  times: number,
  timed?: number,
): Workload {
  const thinned = (values: Float64Array): Float64Array =>
    Float64Array.from({ length: Math.ceil(values.length / STRIDE) }, (_, i) => values[STRIDE * i]);
  const input = { ...model, times: timed ?? times, points: POINTS, stride: STRIDE, wantsSignals: timed !== undefined };
  return {
    name,
    prepare: ours(
      (nudge) => jobOf(times, POINTS, nudge),
      ({ spectrum, fidReal }) => thinned(timed ? fidReal.values.subarray(0, 2 * timed * POINTS) : spectrum.values),
    ),
    baselines: [
      {
        name: 'NumPy, one t1 at a time',
        goal: 10,
        tolerance: 1e-5,
        async measure(paths) {
          const { seconds, values } = await measurePython('nmr', input, paths);
          return { seconds: (seconds * times) / input.times, values };
        },
      },
    ],
  };
}

const cosy = (chain: Chain, timed?: number): Workload =>
  plane(`cosy-${chain.shifts.length}`, (...sizes) => cosyJob(chain, ...sizes), { kind: 'cosy', ...chain }, 256, timed);

export const nmr: Suite = {
  solver: 'nmr',
  workloads: [
    spectrum(LONG_CHAIN, [8, 10]),
    spectrum(chainOf(LONG_CHAIN, 10), [8]),
    cosy(COSY_CHAIN),
    cosy({ shifts: [...COSY_CHAIN.shifts, 3.1], couplings: [...COSY_CHAIN.couplings, [6, 8, 9.3], [7, 8, 7.2]] }, 32),
    plane('hsqc', hsqcJob, { kind: 'hsqc', ...HSQC }, 128),
    plane('hsqc-1280-times', hsqcJob, { kind: 'hsqc', ...HSQC }, 1280, 256),
  ],
};
