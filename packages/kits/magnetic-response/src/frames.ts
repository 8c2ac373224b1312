import { applied, rotation, transposed, type Orientation, type Vector } from '@spindrift/core';

/** A frame whose z is this direction. */
export function frameAlong([x, y, z]: Vector): Orientation {
  return [Math.atan2(y, x), Math.atan2(Math.hypot(x, y), z), 0];
}

/** The frame with these axes. */
export function frameOf(x: Vector, z: Vector): Orientation {
  const [alpha, beta] = frameAlong(z);
  const [first, second] = applied(transposed(rotation([alpha, beta, 0])), x);
  return [alpha, beta, Math.atan2(second, first)];
}
