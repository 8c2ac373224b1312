/** The molecules and jobs of the NMR workloads. Shifts are in ppm, couplings in Hz and positions in Å. */
import type { Job } from '@spindrift/core';

type Couplings = readonly (readonly number[])[];

export interface Chain {
  readonly shifts: readonly number[];
  /** Two spins and their J. */
  readonly couplings: Couplings;
}

/** For each CH2 the geminal coupling, and then the four to the next. */
function methylenes(values: readonly number[]): Couplings {
  const pairs = [
    [0, 1],
    [0, 2],
    [0, 3],
    [1, 2],
    [1, 3],
  ];
  return values.map((value, i) => [...pairs[i % 5].map((spin) => spin + 2 * Math.floor(i / 5)), value]);
}

export const LONG_CHAIN: Chain = {
  shifts: [
    3.6, 3.688, 1.486, 1.588, 2.392, 2.467, 1.213, 1.266, 3.102, 3.151, 1.81, 1.872, 2.693, 2.782, 0.892, 0.968, 2.085,
    2.166, 3.288, 3.36, 1.36, 1.411,
  ],
  couplings: methylenes([
    -13.3, 10.8, 10.7, 5.1, 9.7, -12.7, 9.7, 5.3, 9.1, 4.7, -12.9, 6.4, 9.9, 6.4, 8.3, -12.6, 9.3, 9.1, 7.2, 4.2, -12.9,
    8.5, 7.2, 7.0, 3.1, -13.8, 9.8, 7.8, 4.0, 4.8, -12.5, 5.0, 3.6, 4.5, 8.4, -12.7, 5.2, 4.1, 6.6, 10.7, -12.2, 3.2,
    3.9, 7.8, 5.1, -14.3, 8.9, 8.2, 7.9, 3.3, -13.4,
  ]),
};

export const COSY_CHAIN: Chain = {
  shifts: [3.583, 3.659, 1.512, 1.573, 2.384, 2.467, 1.199, 1.256],
  couplings: methylenes([-12.7, 3.9, 6.1, 10.7, 5.3, -12.1, 5.4, 5.5, 6.8, 9.2, -13.6, 3.7, 8.3, 10.5, 4.7, -12.9]),
};

/** Copies joined end to end, each moved a little so that no two are alike. */
export function chainOf({ shifts, couplings }: Chain, copies: number): Chain {
  const values = [...couplings.map(([, , J]) => J), 9.1, 5.2, 4.7, 8.4];
  return {
    shifts: Array.from({ length: copies }, (_, copy) => shifts.map((shift) => shift + 0.011 * copy)).flat(),
    couplings: methylenes(
      Array.from({ length: copies }, () => values)
        .flat()
        .slice(0, -4),
    ),
  };
}

const scalars = (couplings: Couplings): object[] =>
  couplings.map(([a, b, J]) => ({ kind: 'scalar', between: [a, b], J: `${J} Hz` }));
const systemOf = ({ shifts, couplings }: Chain): object => ({
  spins: shifts.map((shift) => ({ type: '1H', shift: `${shift} ppm` })),
  terms: scalars(couplings),
});

export function spectrumJob(
  chain: Chain,
  { frequency, from, to, nbPoints, lineWidth }: Record<string, number>,
  nudge: number,
): Job {
  const experiment = {
    spectrometer: `${nudge * frequency} MHz`,
    shift: { from: `${from} ppm`, to: `${to} ppm`, points: nbPoints },
    linewidth: { lorentzian: `${lineWidth} Hz` },
  };
  return { solver: 'nmr', task: 'spectrum', system: systemOf(chain), experiment };
}

const processing = { window: 'cosine-squared' };
const pulse = (on: string | string[], flip: number, more = {}): object => ({ pulse: on, flip: `${flip} deg`, ...more });

export function cosyJob(chain: Chain, times: number, points: number, nudge: number): Job {
  const experiment = {
    spectrometer: `${nudge * 200} MHz`,
    carriers: { '1H': '2.4 ppm' },
    sequence: [
      pulse('1H', 90, { quadrature: true }),
      { evolve: 1 },
      pulse('1H', 90),
      { select: { '1H': [2, -2] } },
      pulse('1H', 90),
    ],
    acquire: { points, width: '640 Hz', processing },
    indirect: { points: times, width: '640 Hz', mode: 'states', processing },
  };
  return { solver: 'nmr', task: 'sequence-2d', system: systemOf(chain), experiment };
}

/** `tilt` turns the shift tensor about y, in degrees. */
const PROTONS = [
  { type: '1H', shift: [3.6, 0.6, -3.9], tilt: 0, position: [1.03, 0, -0.36] },
  { type: '1H', shift: [0.4, 0.4, 0.4], tilt: 0, position: [-1.03, 0, 1.9] },
];

export const HSQC = {
  components: [
    { weight: 0.98, spins: PROTONS, couplings: [[0, 1, 7]] },
    {
      weight: 0.01,
      spins: [...PROTONS, { type: '13C', shift: [56.4, 56.4, -117.6], tilt: 100, position: [0, 0, 0] }],
      couplings: [
        [0, 1, 7],
        [2, 0, 125],
        [2, 1, 5],
      ],
    },
    {
      weight: 0.01,
      spins: [...PROTONS, { type: '13C', shift: [2, 2, 2], tilt: 0, position: [0, 0, 1.54] }],
      couplings: [
        [0, 1, 7],
        [2, 1, 140],
        [2, 0, 5],
      ],
    },
  ],
};

export function hsqcJob(times: number, points: number, nudge: number): Job {
  const components = HSQC.components.map(({ weight, spins, couplings }) => ({
    weight,
    spins: spins.map(({ type, shift, tilt, position }) => ({
      type,
      shift: `${shift.join(' ')} ppm`,
      shiftFrame: `0 ${tilt} 0 deg`,
      position: `${position.join(' ')} angstrom`,
    })),
    terms: [{ kind: 'dipolar' }, ...scalars(couplings)],
  }));
  const [both, delay] = [['1H', '13C'], { delay: '1.89 ms' }];
  const sequence = [
    ...[
      pulse('1H', 90),
      delay,
      pulse(both, 180),
      delay,
      pulse('1H', 90, { phase: 'y' }),
      pulse('13C', 90, { phase: ['x', '-x'] }),
    ],
    ...[{ evolve: 0.5 }, pulse('1H', 180), { evolve: 0.5 }],
    ...[{ gradient: '10 G/cm', duration: '1 ms', alternate: true }, pulse('13C', 180), { delay: '1 ms' }],
    ...[pulse(both, 90), delay, pulse(both, 180), { delay: '0.89 ms' }, { gradient: '2.5 G/cm', duration: '1 ms' }],
  ];
  const experiment = {
    spectrometer: `${nudge * 500} MHz`,
    sequence,
    acquire: { points, width: '800 Hz', phase: ['-x', 'x'], decouple: ['13C'], processing },
    indirect: { channel: '13C', points: times, width: '800 Hz', mode: 'echo-antiecho', processing },
  };
  return {
    solver: 'nmr',
    task: 'sequence-2d',
    system: { components, motion: { model: 'brownian', diffusion: '2.5e9 1/s' } },
    experiment,
  };
}
