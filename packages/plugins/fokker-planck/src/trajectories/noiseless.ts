/** One path at 0 K, by the classical method of Runge and Kutta. */
import { defineKernel } from '@spindrift/core';
import { exact, type Course, type Reading } from '../course.js';
import type { Method } from '../tasks/method.js';
import type { Dynamics } from './dynamics.js';
import { dynamicsOf, stretchesOf, unwrapped } from './plan.js';

interface PathUnit {
  readonly course: Course;
  readonly method: Method['name'];
  readonly step: number;
}

const NODES = [0, 0.5, 0.5, 1];
const WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];
/** No stable step turns φ by half a turn in so many. */
const STEPS_PER_UNWRAPPING = 4;

function readingOf(dynamics: Dynamics, x: Float64Array, angle: number): Reading {
  const inside = Number(dynamics.isInHalf(x));
  const netMoment = dynamics.netMoment?.(x).map(exact);
  return {
    order: dynamics.order(x).map(exact),
    survival: exact(inside),
    switched: exact(1 - inside),
    angle,
    netMoment,
  };
}

function followPath({ course, method, step }: PathUnit): Reading[] {
  const { device, start } = course;
  const dynamics = dynamicsOf(device, method);
  const size = dynamics.model.variables;
  const x = Float64Array.from(
    dynamics
      .starter(start)(() => [])
      .slice(0, size),
  );
  const [trial, slope, change] = [x.slice(), x.slice(), x.slice()];
  let angle = unwrapped(dynamics.angle(x), start === 'well' ? Math.PI / 2 : start.angle);
  const readings: Reading[] = [];
  for (const { duration, steps, from, to, record } of stretchesOf(course, dynamics, step)) {
    const h = duration / steps;
    const drive = Float64Array.from(from);
    for (let n = 0; n < steps; n++) {
      for (let stage = 0; stage < 4; stage++) {
        if (from !== to)
          for (let i = 0; i < drive.length; i++) drive[i] = from[i] + ((n + NODES[stage]) / steps) * (to[i] - from[i]);
        for (let i = 0; i < size; i++) trial[i] = x[i] + NODES[stage] * h * slope[i];
        dynamics.slope(trial, drive, slope);
        for (let i = 0; i < size; i++) change[i] = (stage > 0 ? change[i] : 0) + WEIGHTS[stage] * h * slope[i];
      }
      for (let i = 0; i < size; i++) x[i] += change[i];
      if ((steps - 1 - n) % STEPS_PER_UNWRAPPING === 0) angle = unwrapped(dynamics.angle(x), angle);
    }
    if (record) readings.push(readingOf(dynamics, x, angle));
  }
  return readings;
}

export const path = defineKernel<PathUnit, Reading[]>({ cpu: followPath });
