import type { EasySpinCall } from '../../peers/easyspin.js';

type Triple = readonly [number, number, number];

/** One electron and at most one 14N, in MHz, GHz, mT, degrees and 1/s. All three programs get their input from it. */
export interface Model {
  readonly spin: number;
  readonly g: Triple;
  readonly hyperfine?: Triple;
  readonly hyperfineFrame?: Triple;
  /** D */
  readonly zeroField?: number;
  readonly diffusion: Triple;
  readonly diffusionFrame?: Triple;
  readonly potential?: readonly { L: number; M: 0; K: number; lambda: number }[];
  readonly frequency: number;
  readonly field: { from: number; to: number; points: number };
  readonly harmonic: 0 | 1;
  readonly gaussian: number;
  readonly lorentzian: number;
}

/** What SciPy is given and we have to find. `nodes` are the Chebyshev nodes in the field. */
export type Settings = {
  readonly basis: { evenL: number; oddL: number; M: number; K: number };
  readonly directors?: number;
} & ({ readonly sweep: 'nodes'; readonly nodes: number } | { readonly sweep: 'shift-invert' });

export function slowed(model: Model, factor: number): Model {
  const [x, y, z] = model.diffusion;
  return { ...model, diffusion: [x / factor, y / factor, z / factor] };
}

/** Our job, with every option at its default. */
export function job(model: Model) {
  const { hyperfine, hyperfineFrame, zeroField, diffusionFrame, potential, field } = model;
  const frame = (angles?: Triple): { frame?: string } => (angles ? { frame: `${angles.join(' ')} deg` } : {});
  return {
    solver: 'sle' as const,
    task: 'cw-spectrum' as const,
    system: {
      spins: [
        { name: 'e', type: 'electron', spin: model.spin, g: [...model.g] },
        ...(hyperfine ? [{ name: 'N', type: '14N' }] : []),
      ],
      terms: [
        ...(hyperfine
          ? [
              {
                kind: 'hyperfine' as const,
                between: ['e', 'N'],
                tensor: `${hyperfine.join(' ')} MHz`,
                ...frame(hyperfineFrame),
              },
            ]
          : []),
        ...(zeroField ? [{ kind: 'zero-field' as const, site: 'e', D: `${zeroField} MHz` }] : []),
      ],
      motion: {
        model: 'brownian' as const,
        diffusion: `${model.diffusion.join(' ')} 1/s`,
        ...frame(diffusionFrame),
        ...(potential && { potential: [...potential] }),
      },
    },
    experiment: {
      frequency: `${model.frequency} GHz`,
      field: { from: `${field.from} mT`, to: `${field.to} mT`, points: field.points },
      harmonic: model.harmonic,
      linewidth: {
        gaussian: `${model.gaussian} mT`,
        ...(model.lorentzian > 0 && { lorentzian: `${model.lorentzian} mT` }),
      },
    },
  };
}

/** `chili` with its defaults (a linear sweep, 19 directors), and its default basis unless `LLMK` is given. */
export function chiliCall(model: Model, LLMK?: readonly number[]): EasySpinCall {
  const radians = (angles?: Triple): number[] | undefined => angles?.map((angle) => (angle * Math.PI) / 180);
  return {
    program: 'chili',
    system: {
      S: model.spin,
      g: model.g,
      Nucs: model.hyperfine && '14N',
      A: model.hyperfine,
      AFrame: radians(model.hyperfineFrame),
      D: model.zeroField,
      Diff: model.diffusion,
      DiffFrame: radians(model.diffusionFrame),
      Potential: model.potential?.map(({ L, M, K, lambda }) => [L, M, K, lambda]),
      lw: [model.gaussian, model.lorentzian],
    },
    experiment: {
      mwFreq: model.frequency,
      Range: [model.field.from, model.field.to],
      nPoints: model.field.points,
      Harmonic: model.harmonic,
    },
    options: { LLMK },
  };
}
