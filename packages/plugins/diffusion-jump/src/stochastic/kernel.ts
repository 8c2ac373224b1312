import type { SampleBlock, Tensor } from '@spindrift/core';
import { ensembleKernel, llgDrive, llgModel, llgSample, type EnsembleBlock } from '@spindrift/macrospin';
import { counting } from '../arrays.js';
import type { Drive, Interval } from '../drive.js';
import { isMobile, particleOf, type Species } from '../particle.js';
import { plus, scaled } from '../vectors.js';
import { jumpModel, jumpSample } from './model.js';
import { scheduleOf } from './schedule.js';
import { drawStart, type Start } from './starts.js';

export interface EnsembleUnit {
  readonly species: Species;
  readonly drive: Drive;
  /** The longest step, which is also the unit of time. */
  readonly step: number;
  readonly seed: number;
  readonly precision: 'single' | 'double';
  readonly block: SampleBlock;
}

function fixedSample({ particle, axis, direction }: Start, clock: number): number[] {
  const { damping, barrier, diffusionTime } = particle;
  const [n, diffusion] = [axis ?? direction, clock / (2 * diffusionTime)];
  const row = (i: number) => scaled(n, (2 * barrier * diffusion * n[i]) / damping);
  const anisotropy: Tensor = [row(0), row(1), row(2)];
  return llgSample(direction, { damping, anisotropy, diffusion });
}

/** The drive of the model at both ends of an interval. */
function drivesOf({ species, step }: EnsembleUnit): (interval: Interval) => number[][] {
  if (isMobile(species))
    return ({ duration, from, to }) => {
      const slope = scaled(plus(to, -1, from), duration > 0 ? step / duration : 0);
      return [from, to].map((field) => [...field, ...slope]);
    };
  // γ′, which is the same for every size.
  const { fieldScale, damping, diffusionTime } = particleOf(species);
  const precession = (fieldScale * step) / (2 * damping * diffusionTime);
  return ({ from, to }) => [from, to].map((field) => llgDrive(damping, scaled(field, precession)));
}

function blockOf(unit: EnsembleUnit): EnsembleBlock {
  const { species, drive, step, seed, precision, block } = unit;
  const [drives, mobile] = [drivesOf(unit), isMobile(species)];
  const places: number[] = [];
  const stretches = scheduleOf(species, drive, (interval) => {
    const [[from, to], duration] = [drives(interval), interval.duration / step];
    if (interval.record !== undefined) places.push(interval.record);
    return {
      duration,
      steps: Math.max(0, Math.ceil(duration - 1e-9)),
      from,
      to,
      record: interval.record !== undefined,
    };
  });
  const field = drive.kind === 'periodic' ? drive.offset : drive.start === 'equilibrium' ? drive.fields[0] : undefined;
  const starts = counting(block.count).map((k) => {
    const start = drawStart(species, field, seed, block.first + k);
    return mobile ? jumpSample(start.direction, start.particle, step) : fixedSample(start, step);
  });
  const width = drive.kind === 'periodic' ? 3 : 4;
  const sums = new Float64Array(width * places.length);
  return {
    model: mobile ? jumpModel : llgModel,
    plan: { stretches, constants: mobile ? [] : [species.damping], seed, precision },
    first: block.first,
    starts,
    sums,
    record(record, _, u) {
      const at = width * places[record];
      for (let axis = 0; axis < 3; axis++) sums[at + axis] += u[axis];
      if (width === 4) sums[at + 3] += 1.5 * u[2] * u[2] - 0.5;
    },
  };
}

/** Sums over a block of samples: of u at even steps of a period, or of u and P₂(u_z) at the times of a waveform. */
export const trajectories = ensembleKernel(blockOf);
