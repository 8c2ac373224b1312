/**
 * What all trajectories share. One step is half the field, the kicks in a symmetric order, and half the field again.
 * Everything between two kicks is one rotation of each spinor, which also turns the axis of the next kick into z.
 */
import type { Vector } from '@spindrift/core';
import type { Precision, Reals } from '@spindrift/numerics';
import { modulationAt, type SpinHalfPart } from '@spindrift/quench';
import { fieldAt, type WeissField } from './field.js';
import type { Kick } from './kicks.js';
import { deviatesOf } from './noise/noise.js';
import { Rotations } from './rotations.js';
import type { Step } from './time-step.js';

/** Plain data, from which each unit of work compiles its program. */
export interface Plan {
  readonly directions: readonly Vector[];
  readonly fields: readonly Pick<SpinHalfPart, 'modulation' | 'constant' | 'fields'>[];
  readonly kicks: readonly Kick[];
  readonly steps: readonly Step[];
  readonly weissField: WeissField;
  readonly precision: Precision;
  readonly seed: number;
}

export interface KickStage {
  readonly kick: number;
  /** τ times the modulation. */
  readonly time: number;
  /** √(−i·time). */
  readonly root: readonly [re: number, im: number];
  readonly squarings: number;
  /** The first draw of its deviates. */
  readonly draw: number;
}

export interface OutputStage {
  readonly output: number;
  /** The part of ln w so far that is the same for all trajectories. */
  readonly logWeight: readonly [re: number, im: number];
}

export interface Program {
  readonly stages: readonly (KickStage | OutputStage)[];
  /** For each stage, four numbers a site for the rotation that comes first, then one a site for m. */
  readonly table: Reals;
}

/** The spread of z at which the kernels' series for e^z is unbiased to 1e-9. */
const SERIES_SPREAD = 0.16;

export function stageCount({ steps, kicks }: Plan): number {
  const perStep = Math.max(0, 2 * kicks.length - 1);
  return steps.reduce((sum, { from, to, output }) => sum + (to > from ? perStep : 0) + Number(output !== undefined), 0);
}

export function compile(plan: Plan): Program {
  const { directions, fields, kicks, steps, weissField, precision } = plan;
  const sites = directions.length;
  const table = new (precision === 'single' ? Float32Array : Float64Array)(5 * sites * stageCount(plan));
  const stages: (KickStage | OutputStage)[] = [];
  const rotations = Rotations.towards(directions);
  let [logSize, phase, draw] = [0, 0, 0];

  /** Gives the place for its m. */
  const addStage = (stage: () => KickStage | OutputStage): Reals => {
    const row = table.subarray(5 * sites * stages.length, 5 * sites * (stages.length + 1));
    rotations.take(row);
    // Rounded rotations all stretch the same way, which would add up in the norm.
    for (let at = 0; at < 4 * sites; at += 4)
      logSize -= (row[at] ** 2 + row[at + 1] ** 2 + row[at + 2] ** 2 + row[at + 3] ** 2 - 1) / 2;
    stages.push(stage());
    return row.subarray(4 * sites);
  };

  const addField = (middle: number, duration: number): void => {
    const times = fields.map(({ modulation }) => duration * modulationAt(modulation, middle));
    const angle = (index: number): number => fields.reduce((sum, part, k) => sum + times[k] * part.fields[index], 0);
    for (let site = 0; site < sites; site++)
      rotations.turn(site, angle(3 * site), angle(3 * site + 1), angle(3 * site + 2));
    phase -= fields.reduce((sum, { constant }, k) => sum + times[k] * constant, 0);
  };

  const addKick = (index: number, middle: number, duration: number, vectors: Float64Array | undefined): void => {
    const { axes, coupling, modulation, noise, strength } = kicks[index];
    const time = duration * modulationAt(modulation, middle);
    const size = Math.sqrt(Math.abs(time) / 2);
    const spread = Math.max(Math.sqrt(Math.abs(time) * noise.power), vectors ? 0 : (Math.abs(time) * strength) / 2);
    const squarings = Math.min(30, Math.max(0, Math.ceil(Math.log2(spread / SERIES_SPREAD))));
    rotations.align(axes, 1);
    const m = addStage(() => ({ kick: index, time, root: [size, time > 0 ? -size : size], squarings, draw }));
    draw += Math.ceil(deviatesOf(noise) / 4);
    phase += (time * noise.shift * sites) / 8;
    if (vectors) {
      axes.forEach((axis, site) => (m[site] = vectors[3 * site + axis]));
      const { rowStart, column, real } = coupling;
      for (let site = 0; site < sites; site++) {
        let drift = 0;
        for (let k = rowStart[site]; k < rowStart[site + 1]; k++) drift += real[k] * m[column[k]];
        rotations.turn(site, 0, 0, time * drift);
        phase += (time * m[site] * drift) / 2;
      }
    }
    rotations.align(axes, -1);
  };

  const last = kicks.length - 1;
  for (const { from, to, output } of steps) {
    const [middle, duration] = [(from + to) / 2, to - from];
    if (duration > 0) {
      const vectors = weissField === 'local' ? undefined : fieldAt(weissField, middle);
      addField(middle, duration / 2);
      for (let n = -last; n <= last; n++)
        addKick(last - Math.abs(n), middle, n === 0 ? duration : duration / 2, vectors);
      addField(middle, duration / 2);
    }
    if (output !== undefined) addStage(() => ({ output, logWeight: [logSize, phase % (2 * Math.PI)] }));
  }
  return { stages, table };
}
