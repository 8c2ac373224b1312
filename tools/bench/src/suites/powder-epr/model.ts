/** One description of a sample, in MHz and mT, and its translations for each program. */
import type { EasySpinCall } from '../../peers/easyspin.js';

type Triple = readonly [number, number, number];

export interface Nucleus {
  readonly type: string;
  readonly count: number;
  readonly hyperfine: Triple;
  /** Of the hyperfine tensor about y, in degrees. */
  readonly tilt: number;
  /** Its isotopes or total spins, for NumPy. The first has the given couplings. */
  readonly kinds: readonly { readonly spin: number; readonly g: number; readonly share: number }[];
}

export interface Model {
  readonly spin: number;
  readonly g: Triple;
  readonly D: number;
  readonly E: number;
  readonly B40: number;
  readonly B44: number;
  readonly nuclei: readonly Nucleus[];
  readonly frequency: number;
  /** From, to, points. */
  readonly field: Triple;
  readonly gaussian: number;
  readonly lorentzian: number;
  readonly harmonic: number;
  /** 0 for none. */
  readonly temperature: number;
}

export function job(model: Model, nudge: number) {
  const { spin, g, D, E, B40, B44, nuclei, frequency, field, gaussian, lorentzian, harmonic, temperature } = model;
  return {
    solver: 'powder-epr',
    task: 'cw-spectrum',
    system: {
      spins: [
        { name: 'e', type: 'electron', spin, g: g.map((value) => value + nudge) },
        ...nuclei.map(({ type, count }) => ({ name: type, type, count })),
      ],
      terms: [
        ...(D ? [{ kind: 'zero-field', site: 'e', D: `${D} MHz`, E: `${E} MHz` }] : []),
        ...(B40 ? [{ kind: 'stevens', site: 'e', B: { '4,0': `${B40} MHz`, '4,4': `${B44} MHz` } }] : []),
        ...nuclei.map(({ type, hyperfine, tilt }) => ({
          kind: 'hyperfine',
          between: ['e', type],
          tensor: `${hyperfine.join(' ')} MHz`,
          frame: `0 ${tilt} 0 deg`,
        })),
      ],
    },
    experiment: {
      frequency: `${frequency} MHz`,
      field: { from: `${field[0]} mT`, to: `${field[1]} mT`, points: field[2] },
      linewidth: { gaussian: `${gaussian} mT`, lorentzian: `${lorentzian} mT` },
      harmonic,
      ...(temperature && { temperature: `${temperature} K` }),
    },
  };
}

export interface NumpyGrid {
  readonly directions: number;
  /** The range of azimuths that symmetry leaves. */
  readonly azimuths: number;
  /** From, to, points. */
  readonly knots: Triple;
}

export function numpyInput(model: Model, grid: NumpyGrid): object {
  const nuclei = model.nuclei.map(({ hyperfine: [x, y, z], tilt, kinds }) => {
    const [cos, sin] = [Math.cos((tilt * Math.PI) / 180), Math.sin((tilt * Math.PI) / 180)];
    // prettier-ignore
    const tensor = [[x * cos * cos + z * sin * sin, 0, (z - x) * sin * cos], [0, y, 0], [(z - x) * sin * cos, 0, x * sin * sin + z * cos * cos]];
    return kinds.map((kind) => ({
      ...kind,
      hyperfine: tensor.map((row) => row.map((value) => (value * kind.g) / kinds[0].g)),
    }));
  });
  return { ...model, ...grid, nuclei };
}

/** At `pepper`'s default grid. Its values belong half a step above its axis, so the axis is moved down by that. */
export function pepperCall(model: Model, options: object): EasySpinCall {
  const { spin, g, D, E, B40, B44, frequency, field, gaussian, lorentzian, harmonic, temperature } = model;
  const nuclei = model.nuclei.flatMap((nucleus) => new Array<Nucleus>(nucleus.count).fill(nucleus));
  const half = field[0] > 0 ? (field[1] - field[0]) / (field[2] - 1) / 2 : 0;
  return {
    program: 'pepper',
    system: {
      ...{ S: spin, g, lw: [gaussian, lorentzian] },
      ...(D && { D: [D, E] }),
      ...(B40 && { B4: [B44, 0, 0, 0, B40, 0, 0, 0, 0] }),
      ...(nuclei.length > 0 && {
        Nucs: nuclei.map(({ type }) => type).join(),
        A: nuclei.map(({ hyperfine }) => hyperfine),
        AFrame: nuclei.map(({ tilt }) => [0, (tilt * Math.PI) / 180, 0]),
      }),
    },
    experiment: {
      mwFreq: frequency / 1000,
      Range: [field[0] - half, field[1] - half],
      nPoints: field[2],
      Harmonic: harmonic,
      ...(temperature && { Temperature: temperature }),
    },
    options,
  };
}
