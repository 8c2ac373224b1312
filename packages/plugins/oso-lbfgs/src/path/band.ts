/**
 * The geodesic nudged elastic band (Bessarab, Uzdin and Jónsson 2015). Tangents and forces are kept as rotation
 * vectors, e × τ and −e × F, so that a band moves as a single state does under its torque.
 */
import { addScaled, complex, dot } from '@spindrift/numerics';
import type { Landscape } from '../energy/landscape.js';
import { distanceBetween, rotationsBetween } from './geodesic.js';

/** κ, as a share of the largest field. */
const SPRING = 0.1;

/** With few images the tangent misses the unstable mode of the saddle, so a finer band stands in. */
export const workingImages = (wanted: number): number => (wanted < 7 ? 9 : wanted);

/** Evenly spaced images of that band, with the saddle in place of the inner one that is nearest to it. */
export function keptImages(wanted: number, saddle: number): number[] {
  const ratio = (workingImages(wanted) - 1) / (wanted - 1);
  const nearest = Math.min(wanted - 2, Math.max(1, Math.round(saddle / ratio)));
  return Array.from({ length: wanted }, (_, n) => (n === nearest ? saddle : Math.round(n * ratio)));
}

/** A band that has ended on a saddle of higher order, and the rotations that lead off it. */
export interface Escape {
  readonly images: readonly Float64Array[];
  readonly mode: Float64Array;
}

/** The most that a spin is turned along that mode. */
const PUSH = 0.3;

export class Band {
  /** `spins` holds all images, and `torque` the inner ones. `climbing` is an image, or 0 for none. */
  readonly state;
  readonly #tangent: Float64Array;
  readonly #images: Float64Array[];
  readonly #torques: Float64Array[];

  constructor(
    readonly landscape: Landscape,
    readonly images: number,
    first: Float64Array,
    last: Float64Array,
  ) {
    const { planes } = landscape;
    const [spins, torque] = [planes.zeros(images), planes.zeros(images - 2)];
    const [energies, gaps] = [new Float64Array(images), new Float64Array(images - 1)];
    this.state = { spins, torque, energies, gaps, climbing: 0, evaluations: 2 };
    this.#tangent = planes.load(rotationsBetween(first, last));
    this.#images = Array.from(energies, (_, n) => this.#part(spins, n));
    this.#torques = Array.from({ length: images - 2 }, (_, n) => this.#part(torque, n));
    planes.load(first, this.image(0));
    planes.load(last, this.image(images - 1));
    for (let n = 1; n < images - 1; n++)
      planes.rotate(this.image(n), this.image(0), this.#tangent, n / (images - 1), Math.PI);
    for (const image of [0, images - 1])
      energies[image] = landscape.evaluate(this.image(image), this.#tangent, { image }).energy;
  }

  image(n: number): Float64Array {
    return this.#images[n];
  }

  /** Starts from the inner images of that band, pushed along its mode. */
  resume({ images, mode }: Escape): void {
    const { planes } = this.landscape;
    const push = planes.load(mode, this.#tangent);
    const step = PUSH / planes.measure(push, push).largest;
    for (let n = 1; n < this.images - 1; n++)
      planes.rotate(this.image(n), planes.load(images[n], this.image(n)), push, step, PUSH);
  }

  /** The inner image of the highest energy. */
  get highest(): number {
    const { energies } = this.state;
    let highest = 1;
    for (let n = 2; n < this.images - 1; n++) if (energies[n] > energies[highest]) highest = n;
    return highest;
  }

  /** Sets `torque` to that of the band's force, and gives its largest length. */
  evaluate(forceBefore: number): number {
    const { landscape, state, images } = this;
    const { energies, gaps } = state;
    const { planes } = landscape;
    for (let image = 1; image < images - 1; image++)
      energies[image] = landscape.evaluate(this.image(image), this.#torques[image - 1], {
        image,
        torqueBefore: forceBefore,
      }).energy;
    state.evaluations += images - 2;
    for (let n = 0; n < images - 1; n++) gaps[n] = distanceBetween(this.image(n), this.image(n + 1), planes.stride);
    let largest = 0;
    for (let n = 1; n < images - 1; n++) {
      const [torque, tangent] = [this.#torques[n - 1], this.#tangentAt(n)];
      const length = Math.sqrt(dot(tangent, tangent).re) || 1;
      const along = dot(tangent, torque).re / length;
      const pull = n === state.climbing ? along : SPRING * landscape.scale * (gaps[n] - gaps[n - 1]);
      addScaled(torque, complex(-(along + pull) / length), tangent);
      largest = Math.max(largest, planes.measure(torque, torque).largest);
    }
    return largest;
  }

  /** The largest rotation in a direction for all inner images, and the slope along it. */
  measure(direction: Float64Array): { largest: number; slope: number } {
    const all = { largest: 0, slope: 0 };
    this.#torques.forEach((torque, n) => {
      const { largest, slope } = this.landscape.planes.measure(this.#part(direction, n), torque);
      all.largest = Math.max(all.largest, largest);
      all.slope += slope;
    });
    return all;
  }

  turn(direction: Float64Array, step: number, angle: number): void {
    for (let n = 1; n < this.images - 1; n++)
      this.landscape.planes.rotate(this.image(n), this.image(n), this.#part(direction, n - 1), step, angle);
  }

  #part(all: Float64Array, n: number): Float64Array {
    const { length } = this.#tangent;
    return all.subarray(n * length, (n + 1) * length);
  }

  /** Towards the higher neighbour, and at an extremum a mixture of both. It is not normalised. */
  #tangentAt(n: number): Float64Array {
    const { energies, spins: e } = this.state;
    const [ahead, behind] = [energies[n + 1] - energies[n], energies[n - 1] - energies[n]];
    const [less, more] = [Math.min(Math.abs(ahead), Math.abs(behind)), Math.max(Math.abs(ahead), Math.abs(behind))];
    const isFlat = more <= this.landscape.noise({ energy: energies[n], maxTorque: 0 });
    const lesser = isFlat ? 1 : ahead * behind < 0 ? 0 : less / more;
    const [next, previous] = ahead > behind ? [1, lesser] : [lesser, 1];
    const tangent = this.#tangent;
    const { length } = tangent;
    const { stride } = this.landscape.planes;
    for (let i = 0, x = n * length, y = x + stride, z = y + stride; i < stride; i++, x++, y++, z++) {
      const u = next * e[x + length] - previous * e[x - length];
      const v = next * e[y + length] - previous * e[y - length];
      const w = next * e[z + length] - previous * e[z - length];
      tangent[i] = e[y] * w - e[z] * v;
      tangent[i + stride] = e[z] * u - e[x] * w;
      tangent[i + 2 * stride] = e[x] * v - e[y] * u;
    }
    return tangent;
  }
}
