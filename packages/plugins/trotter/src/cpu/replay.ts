/**
 * Checkpoints of a run. What a run does next depends only on the few numbers that it has measured. So it is resumed by
 * going through it again without touching a vector, with those numbers from a log, up to the operation where it was saved.
 */
import type { KernelContext } from '@spindrift/core';
import type { Amplitudes, GateMachine } from '../machine.js';
import type { HostMachine } from './host.js';
import type { CpuMachine } from './machine.js';
import type { SplitMachine } from './split-machine.js';

/** Below this dimension the log would cost as much as the work. */
const LEAST_DIMENSION = 2 ** 12;

interface Saved {
  readonly operations: number;
  readonly log: number[];
  readonly arrays: readonly Amplitudes[];
}

export class Replay {
  /** All that the operations change. */
  readonly arrays: Amplitudes[];
  readonly #save?: KernelContext['save'];
  readonly #log: number[];
  #saved?: Saved;
  #operations = 0;
  #read = 0;

  constructor({ save, restore }: KernelContext, dimension: number, sums: Float64Array) {
    this.arrays = [sums];
    if (dimension >= LEAST_DIMENSION) [this.#save, this.#saved] = [save, restore() as Saved | undefined];
    this.#log = this.#saved?.log ?? [];
  }

  readonly perform = (work: () => void): void => {
    if (this.begin()) work();
  };

  measure(work: () => Float64Array): Float64Array {
    if (!this.begin()) {
      const length = this.#log[this.#read++];
      return Float64Array.from(this.#log.slice(this.#read, (this.#read += length)));
    }
    const values = work();
    if (this.#save) {
      this.#log.push(values.length);
      for (const value of values) this.#log.push(value);
    }
    return values;
  }

  readonly #snapshot = (): Saved => ({ operations: this.#operations, log: this.#log, arrays: this.arrays });

  /** Counts an operation. False if the saved state already holds its effect. */
  begin(): boolean {
    if (this.#saved?.operations === this.#operations) {
      this.#saved.arrays.forEach((array, index) => this.arrays[index].set(array));
      this.#saved = undefined;
    }
    if (!this.#saved) this.#save?.(this.#snapshot);
    this.#operations++;
    return !this.#saved;
  }
}

/** The same machine, with every operation going through the replay. */
export function replayed(machine: HostMachine, replay: Replay): HostMachine {
  const { perform } = replay;
  const squares: HostMachine['squares'] = (a, b) => replay.measure(() => machine.squares(a, b));
  return {
    isWhole: machine.isWhole,
    allocate() {
      const state = machine.allocate();
      replay.arrays.push(machine.amplitudes(state));
      return state;
    },
    amplitudes: (state) => machine.amplitudes(state),
    linearOperator: (operator, workspace) => machine.linearOperator(operator, workspace),
    start: (state) => perform(() => machine.start(state)),
    copy: (to, from, factor) => perform(() => machine.copy(to, from, factor)),
    apply: (to, elements, from) => perform(() => machine.apply(to, elements, from)),
    // These two only add to the sums, which are saved.
    overlap: (state, take) => perform(() => machine.overlap(state, take)),
    read: (state, take) => perform(() => machine.read(state, take)),
    squares,
    distance: (a, b, take) => take(squares(a, b), 0),
    brackets(left, elements, right, take) {
      const values = replay.measure(() => {
        let found: Float64Array = new Float64Array(0);
        machine.brackets(left, elements, right, (own) => (found = own));
        return found;
      });
      take(values, 0);
    },
  };
}

export function replayedGates(machine: CpuMachine | SplitMachine, replay: Replay): GateMachine {
  return {
    ...replayed(machine, replay),
    layer: (state, layer) => machine.layer(state, layer, !replay.begin()),
    gate: (state, gate) => replay.perform(() => machine.gate(state, gate)),
  };
}
