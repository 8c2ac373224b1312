import { defineKernel, type Vector } from '@spindrift/core';
import { inUnitsOf, lineOf, type Drive } from '../drive.js';
import { overEasyAxes, type AxesResolution } from '../easy-axes.js';
import type { Outcome, ParticleUnit } from '../outcome.js';
import { dot } from '../vectors.js';
import { responseOf, type Resolution } from './converge.js';
import { distance, PER_HARMONIC } from './fourier.js';

export interface TimeUnit extends ParticleUnit<AxesResolution<Resolution>> {
  readonly drive: Drive;
  readonly timeStep?: number;
}

/** What is left of m after the mean over all turns about a line. */
function alongLine(drive: Drive, values: Float64Array, line: Vector): Float64Array {
  const [width, parts] = drive.kind === 'periodic' ? [PER_HARMONIC, 2] : [4, 1];
  for (let start = 0; start < values.length; start += width) {
    for (let k = start; k < start + parts; k++) {
      const along = dot(line, [values[k], values[k + parts], values[k + 2 * parts]]);
      line.forEach((component, axis) => (values[k + axis * parts] = along * component));
    }
  }
  return values;
}

/** The response of one size to one drive. */
export const timeResponse = defineKernel<TimeUnit, Outcome<AxesResolution<Resolution>>>({
  cpu(unit, { linearAlgebra }) {
    const { particle } = unit;
    const drive = inUnitsOf(unit.drive, particle.fieldScale);
    const line = lineOf(drive);
    // An equilibrium takes its own mean over the axes.
    const easyAxis = particle.model === 'equilibrium' ? undefined : particle.easyAxis;
    const outcome = overEasyAxes<Resolution>(
      { ...unit, particle: { ...particle, easyAxis } },
      line,
      (a, b) => distance(drive, a, b),
      (axis, frozen) => {
        const own = responseOf({ ...unit, drive, axis, linearAlgebra }, frozen);
        return line && easyAxis === 'random' ? { ...own, values: alongLine(drive, own.values, line) } : own;
      },
    );
    if (drive.kind === 'transient' || drive.wanted !== 'harmonics') return outcome;
    return { ...outcome, values: outcome.values.slice(0, PER_HARMONIC * (drive.harmonics + 1)) };
  },
});
