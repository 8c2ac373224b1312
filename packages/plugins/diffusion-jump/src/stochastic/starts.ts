/** Draws the particles of an ensemble: sizes by volume, easy axes, and directions in equilibrium. */
import type { Vector } from '@spindrift/core';
import { randomUniforms } from '@spindrift/numerics';
import { particleOf, type Particle, type Species } from '../particle.js';
import { frameAbout, intoFrame, length, outOfFrame, scaled, unit, Z, ZERO } from '../vectors.js';

/** The noise of the steps is stream 0. */
const STREAM = 1;

function onSphere(height: number, azimuth: number): Vector {
  const radius = Math.sqrt(Math.max(0, 1 - height * height));
  return [radius * Math.cos(azimuth), radius * Math.sin(azimuth), height];
}

/** From the density ∝ e^(u·h), by the inverse of its distribution. */
function langevinDirection(h: Vector, [first, second]: number[]): Vector {
  const size = length(h);
  const height = size < 1e-8 ? 1 - 2 * first : 1 + Math.log1p(first * Math.expm1(-2 * size)) / size;
  return outOfFrame(frameAbout(size > 0 ? unit(h) : Z), onSphere(height, 2 * Math.PI * second));
}

/** From the density ∝ exp(σ(u·n)² + u·h), by rejection from the uniform one. It takes about σ + 2h tries. */
function boltzmannDirection(h: Vector, axis: Vector, barrier: number, uniforms: () => number[]): Vector {
  const frame = frameAbout(axis, h);
  const [across, , along] = intoFrame(frame, h);
  const exponent = ([x, , z]: Vector): number => (barrier * z + along) * z + across * x;
  const points = 16 * Math.ceil(1 + Math.sqrt(barrier + length(h)));
  let top = -Infinity;
  for (let k = 0; k <= points; k++) top = Math.max(top, exponent(onSphere(Math.cos((Math.PI * k) / points), 0)));
  for (;;) {
    const [first, second, third] = uniforms();
    const u = onSphere(1 - 2 * first, 2 * Math.PI * second);
    // The margin covers what the scan can have missed of the peak.
    if (Math.log(third) < exponent(u) - top - 0.02) return outOfFrame(frame, u);
  }
}

export interface Start {
  readonly particle: Particle;
  readonly axis?: Vector;
  readonly direction: Vector;
}

/** Without a `field`, the direction is isotropic. */
export function drawStart(species: Species, field: Vector | undefined, seed: number, sample: number): Start {
  let draw = 0;
  const uniforms = (): number[] => randomUniforms({ seed, stream: STREAM }, sample, draw++);
  const [a, b, c, d] = uniforms();
  const [radius, angle] = [Math.sqrt(-2 * Math.log(a)), 2 * Math.PI * b];
  const particle = particleOf(species, 3 * species.core.sigma + radius * Math.cos(angle), radius * Math.sin(angle));
  const axis = particle.easyAxis === 'random' ? onSphere(1 - 2 * c, 2 * Math.PI * d) : particle.easyAxis;
  const h = scaled(field ?? ZERO, particle.fieldScale);
  const direction =
    axis && field ? boltzmannDirection(h, axis, particle.barrier, uniforms) : langevinDirection(h, uniforms());
  return { particle, axis, direction };
}
