import type { Vector } from '@spindrift/core';

/** The rotation of each spinor that is still to be applied, as (w, x, y, z) of w − i(xσ_x + yσ_y + zσ_z). */
export class Rotations {
  readonly #pending: Float64Array;

  constructor(sites: number) {
    this.#pending = new Float64Array(4 * sites);
    this.take(new Float64Array(4 * sites));
  }

  /** Those that turn up into each direction. */
  static towards(directions: readonly Vector[]): Rotations {
    const rotations = new Rotations(directions.length);
    directions.forEach(([x, y, z], site) => {
      rotations.turn(site, 0, Math.atan2(Math.hypot(x, y), z), 0);
      rotations.turn(site, 0, 0, Math.atan2(y, x));
    });
    return rotations;
  }

  /** Follows with exp(−i·v·S). */
  turn(site: number, vx: number, vy: number, vz: number): void {
    const angle = Math.sqrt(vx * vx + vy * vy + vz * vz);
    if (angle === 0) return;
    const [c, s] = [Math.cos(angle / 2), Math.sin(angle / 2) / angle];
    const q = this.#pending;
    const [w, x, y, z] = [q[4 * site], q[4 * site + 1], q[4 * site + 2], q[4 * site + 3]];
    q[4 * site] = c * w - s * (vx * x + vy * y + vz * z);
    q[4 * site + 1] = c * x + s * (vx * w + vy * z - vz * y);
    q[4 * site + 2] = c * y + s * (vy * w + vz * x - vx * z);
    q[4 * site + 3] = c * z + s * (vz * w + vx * y - vy * x);
  }

  /** Turns each site's axis into z, or with `sense` −1 back again. */
  align(axes: Int8Array, sense: 1 | -1): void {
    const quarter = (sense * Math.PI) / 2;
    axes.forEach((axis, site) => this.turn(site, axis === 1 ? quarter : 0, axis === 0 ? -quarter : 0, 0));
  }

  /** Writes them out, and starts again from the identity. */
  take(into: Float32Array | Float64Array): void {
    into.set(this.#pending);
    this.#pending.fill(0);
    for (let at = 0; at < this.#pending.length; at += 4) this.#pending[at] = 1;
  }
}
