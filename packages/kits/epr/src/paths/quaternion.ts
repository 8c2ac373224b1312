/** (w, x, y, z) of a rotation. */
export type Quaternion = readonly [number, number, number, number];

export function product(a: Quaternion, b: Quaternion): Quaternion {
  return [
    a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
    a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
    a[0] * b[2] + a[2] * b[0] + a[3] * b[1] - a[1] * b[3],
    a[0] * b[3] + a[3] * b[0] + a[1] * b[2] - a[2] * b[1],
  ];
}

/** Rz(α)Ry(β)Rz(γ) */
export function fromEuler(alpha: number, beta: number, gamma: number): Quaternion {
  const [cos, sin] = [Math.cos(beta / 2), Math.sin(beta / 2)];
  const [sum, difference] = [(alpha + gamma) / 2, (gamma - alpha) / 2];
  return [cos * Math.cos(sum), sin * Math.sin(difference), sin * Math.cos(difference), cos * Math.sin(sum)];
}

/** Maps the unit cube evenly onto all rotations. */
export function uniformRotation(u: number, v: number, w: number): Quaternion {
  return fromEuler(2 * Math.PI * u, Math.acos(1 - 2 * v), 2 * Math.PI * w);
}
