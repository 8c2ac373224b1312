/**
 * The two-loop recursion of L-BFGS (Nocedal and Wright 2006) with H₀ = γP, done on inner products. It keeps s and
 * z = P·y, so it reads each pair twice in an iteration, and applies P once.
 */
import { address, type Team, type Workspace } from '@spindrift/numerics';
import { split } from '../wasm.js';

const CHUNK = 1008;
const CHUNKS_IN_PIECE = 8;

/** A step, and the torque t and its preconditioned form u = P·t at both of its ends. */
export interface Step {
  readonly direction: Float64Array;
  readonly length: number;
  readonly t: Float64Array;
  readonly tBefore: Float64Array;
  readonly u: Float64Array;
  readonly uBefore: Float64Array;
}

export class History {
  /** `sy` and `zy` have a row for each slot, and a column for the y of each slot that is not older. */
  readonly state;
  readonly #plan: number;
  readonly #sums: Float64Array;
  readonly #factors: Float32Array;
  readonly #pieces: number;

  /** Torques are stored in units of `scale`, which keeps them within the range of single precision. */
  constructor(
    length: number,
    readonly slots: number,
    readonly scale: number,
    readonly team: Team,
    workspace: Workspace,
  ) {
    const chunks = Math.ceil(length / CHUNK);
    const chunk = 8 * Math.ceil(length / chunks / 8);
    const pairs = workspace.float32(2 * slots * chunks * chunk);
    const [st, zt, sy, zy] = [slots, slots, slots ** 2, slots ** 2].map((size) => new Float64Array(size));
    this.state = { used: 0, newest: -1, pairs, st, zt, sy, zy };
    const scratch = workspace.reserve(8 * chunk * team.seats);
    this.#plan = address(workspace.int32([length, chunk, CHUNKS_IN_PIECE, slots, address(pairs), scratch]));
    this.#pieces = Math.ceil(chunks / CHUNKS_IN_PIECE);
    this.#sums = workspace.float64(4 * slots * this.#pieces);
    this.#factors = workspace.float32(2 * slots);
  }

  get isEmpty(): boolean {
    return this.state.used === 0;
  }

  clear(): void {
    this.state.used = 0;
    this.state.newest = -1;
  }

  /** Takes in a step. If the curvature along it is not positive, all is forgotten. */
  record({ direction, length, t, tBefore, u, uBefore }: Step): void {
    const { state, slots } = this;
    const { st, zt, sy, zy } = state;
    const sums = this.#sums;
    const newest = (state.newest = (state.newest + 1) % slots);
    const used = (state.used = Math.min(slots, state.used + 1));
    const torques = [address(t), address(tBefore), address(u), address(uBefore)] as const;
    split(
      this.team,
      'recordHistory',
      this.#pieces,
      this.#plan,
      newest,
      used,
      address(direction),
      length,
      ...torques,
      1 / this.scale,
      address(sums),
    );
    for (let at = 4 * slots; at < sums.length; at += 4 * slots)
      for (let i = 0; i < 4 * used; i++) sums[i] += sums[at + i];
    for (let slot = 0; slot < used; slot++) {
      st[slot] = sums[4 * slot];
      sy[slot * slots + newest] = sums[4 * slot + 1];
      zt[slot] = sums[4 * slot + 2];
      zy[slot * slots + newest] = sums[4 * slot + 3];
    }
    if (!(sums[4 * newest + 1] > 0 && sums[4 * newest + 3] > 0)) this.clear();
  }

  /** −H·t, for the torque of the last step that was recorded. */
  direct(into: Float64Array, u: Float64Array): void {
    const { slots } = this;
    const { used, newest, st, zt, sy, zy } = this.state;
    const order: number[] = [];
    for (let age = 0; age < used; age++) order.push((newest - age + slots) % slots);
    const gamma = sy[newest * (slots + 1)] / zy[newest * (slots + 1)];
    const [alpha, weight] = [order.map(() => 0), order.map(() => 0)];
    for (let i = 0; i < used; i++) {
      let sum = st[order[i]];
      for (let j = 0; j < i; j++) sum -= alpha[j] * sy[order[i] * slots + order[j]];
      alpha[i] = sum / sy[order[i] * (slots + 1)];
    }
    for (let i = used - 1; i >= 0; i--) {
      let sum = zt[order[i]];
      for (let j = 0; j < used; j++) sum -= alpha[j] * zy[order[Math.max(i, j)] * slots + order[Math.min(i, j)]];
      sum *= gamma;
      for (let j = i + 1; j < used; j++) sum += weight[j] * sy[order[j] * slots + order[i]];
      weight[i] = alpha[i] - sum / sy[order[i] * (slots + 1)];
      this.#factors[2 * order[i]] = -weight[i];
      this.#factors[2 * order[i] + 1] = gamma * alpha[i];
    }
    split(
      this.team,
      'combineHistory',
      this.#pieces,
      this.#plan,
      used,
      address(this.#factors),
      address(into),
      address(u),
      -gamma / this.scale,
    );
  }
}
