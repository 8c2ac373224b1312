/** Takes a state through the steps of a program. */
import { complex } from '@spindrift/numerics';
import { memo } from '../memo.js';
import { prospectsOf, type Prospects } from '../sequence/orders.js';
import type { Program } from '../sequence/program.js';
import { areaOf, durationOf, hasGradient, keeps, phaseOf, pulsedBy } from '../sequence/step.js';
import type { Delay, Evolution, Loop, Pulse, Scan, Step } from '../sequence/step.js';
import { kernels, type Pool } from './memory.js';
import type { Mixing } from './mixing.js';
import type { Space, Times } from './space.js';
import { State, type Wave } from './state.js';

/** A block whose elements are all below this is dropped. Those of ρ_eq are near 1. */
export const NEGLIGIBLE = 1e-11;
/** A state that would grow beyond this goes on in halves, one after the other. */
const MOST_BYTES = 5e8;

export interface Setting {
  readonly program: Program;
  readonly diffusion: number;
  /** Null for an infinite one. */
  readonly sampleLength: number | null;
  /** The orders that are wanted at the end. */
  readonly targets: readonly number[];
  readonly tracesPaths: boolean;
  /** How often the program will run. */
  readonly passes: number;
}

export function sampleWeight(k: number, sampleLength: number | null): number {
  if (k === 0 || sampleLength === null) return Number(k === 0);
  return Math.sin((k * sampleLength) / 2) / ((k * sampleLength) / 2);
}

export class Runner {
  readonly space: Space;
  readonly pool: Pool;
  readonly #prospects = new Map<number, Prospects[]>();
  readonly #families = new Map<Step, number[]>();
  readonly #calls = new Map<Step, number>();
  readonly #grain: number;
  readonly #lastGradient: number;

  constructor(
    readonly mixing: Mixing,
    readonly setting: Setting,
    readonly onStep: (share: number) => void,
  ) {
    [this.space, this.pool] = [mixing.space, mixing.pool];
    const { steps } = setting.program;
    for (const step of steps) this.#calls.set(step, (this.#calls.get(step) ?? 0) + setting.passes);
    const area = steps.reduce((most, step) => Math.max(most, hasGradient(step) ? Math.abs(step.area) : 0), 0);
    this.#grain = 1e-9 * area * Math.max(...this.space.blocks.orders.windings) || 1;
    this.#lastGradient = steps.findLastIndex(hasGradient);
  }

  empty(): State {
    return new State(this.space, this.pool, this.#grain);
  }

  start(): State {
    const [state, { blocks, equilibrium }] = [this.empty(), this.space];
    const block = blocks.of(blocks.orders.zero);
    state.waves.push({ block, k: 0, path: '', columns: 1, data: this.pool.copy(equilibrium, block.size) });
    state.source = complex(1);
    this.#mark(state, this.setting.program.leading);
    return state;
  }

  /** Runs the steps from `from` up to `to`, and hands over what is left, perhaps in several states. */
  run(state: State, from: number, to: number, scan: Scan, t1: Times, finish: (state: State) => void): void {
    const { program, targets } = this.setting;
    const prospects = memo(this.#prospects, scan.sign, () =>
      prospectsOf(program.steps, this.space.blocks.orders, targets, scan.sign),
    );
    for (let i = from; i < to; i++) {
      const step = program.steps[i];
      state.keep((wave) => this.#isLive(wave, prospects[i], scan));
      if (step.kind === 'select') state.keep(({ block }) => keeps(step, this.space.blocks.orders.all[block.order]));
      else if (step.kind === 'delay' || step.kind === 'evolve') this.#evolve(state, step, scan, t1, prospects[i]);
      else {
        const half = this.#split(state, prospects[i + 1]);
        if (half) {
          for (const part of [half, state]) this.run(part, i, to, scan, t1, finish);
          return;
        }
        this.#mix(state, step, scan, prospects[i + 1]);
      }
      if (i === this.#lastGradient && this.setting.diffusion === 0) this.#average(state);
      this.#mark(state, program.endings[i]);
      this.onStep((i + 1) / program.steps.length);
    }
    finish(state);
  }

  /** In an infinite sample only what can still be refocused counts. */
  #isLive(
    { block: { order }, k }: Pick<Wave, 'k'> & { block: { order: number } },
    prospects: Prospects,
    { z }: Scan,
  ): boolean {
    const range = prospects[order];
    if (!range || z !== undefined || this.setting.sampleLength !== null) return range !== undefined;
    return k + range[0] <= this.#grain && k + range[1] >= -this.#grain;
  }

  #mark(state: State, count: number): void {
    if (!this.setting.tracesPaths) return;
    for (const wave of state.waves) wave.path += String.fromCharCode(wave.block.order).repeat(count);
    state.restingPath += String.fromCharCode(this.space.blocks.orders.zero).repeat(count);
  }

  /** After the last gradient, and without diffusion, all wavenumbers behave alike. */
  #average(state: State): void {
    for (const wave of state.waves) {
      state.scale(wave, sampleWeight(wave.k, this.setting.sampleLength), 0);
      wave.k = 0;
    }
    state.merge();
  }

  #split(state: State, after: Prospects): State | undefined {
    const { blocks } = this.space;
    if (16 * state.waves.length * state.columns * blocks.basis.dimension ** 2 < MOST_BYTES) return undefined;
    const keys = [...new Set(state.waves.map((wave) => state.keyOf(wave)))];
    const size = after.reduce((sum, range, order) => sum + (range ? blocks.of(order).size : 0), 0);
    if (keys.length < 2 || 16 * keys.length * state.columns * size < MOST_BYTES) return undefined;
    const [moved, half] = [new Set(keys.slice(keys.length >> 1)), state.emptied()];
    half.waves = state.waves.filter((wave) => moved.has(state.keyOf(wave)));
    state.waves = state.waves.filter((wave) => !moved.has(state.keyOf(wave)));
    return half;
  }

  #evolve(state: State, step: Delay | Evolution, scan: Scan, t1: Times, prospects: Prospects): void {
    const { blocks } = this.space;
    const { diffusion } = this.setting;
    const times =
      step.kind === 'delay'
        ? { first: step.duration, step: 0, count: 1 }
        : { first: step.fraction * t1.first, step: step.fraction * t1.step, count: t1.count };
    const resting =
      state.recovers && prospects[blocks.orders.zero] ? state.resting(blocks.of(blocks.orders.zero)) : undefined;
    const calls = this.#calls.get(step) ?? 1;
    const area = step.kind === 'delay' ? areaOf(step, scan) : 0;
    for (const wave of state.waves) {
      this.space.evolve(wave, times, step.decoupled, wave === resting ? state.source : undefined, calls, this.pool);
      const { k, block } = wave;
      const change = area * blocks.orders.windings[block.order];
      if (scan.z !== undefined) state.scale(wave, Math.cos(change * scan.z), -Math.sin(change * scan.z));
      else if (step.kind === 'delay') {
        // ∫k² dt (Stejskal and Tanner 1965)
        const meanSquare = k * k + k * change + (step.shape === 'sine' ? 3 / 8 : 1 / 3) * change * change;
        state.scale(wave, Math.exp(-diffusion * step.duration * meanSquare), 0);
        wave.k = Math.abs(k + change) <= this.#grain ? 0 : k + change;
      } else
        for (let j = 0; diffusion * k !== 0 && j < times.count; j++)
          kernels().scale(
            wave.data + 16 * j,
            times.count,
            block.size,
            Math.exp(-diffusion * k * k * (times.first + j * times.step)),
            0,
          );
    }
    state.columns = Math.max(state.columns, times.count);
  }

  /** A phase is a turn about z before and after, so each pulse is computed for one phase only. */
  #mix(state: State, step: Pulse | Loop, scan: Scan, after: Prospects): void {
    const [{ blocks }, { columns }, { clear, scatter, gather }] = [this.space, state, kernels()];
    const [duration, pulsed] = [durationOf(step), pulsedBy(step)];
    const phase = step.kind === 'repeat' ? 0 : phaseOf(step, scan) - (duration === 0 ? Math.PI / 2 : 0);
    const angleOf = (order: number): number =>
      phase * pulsed.reduce((sum, isotope) => sum + blocks.orders.all[order][isotope], 0);
    const family = memo(this.#families, step, () => blocks.orders.familiesOf(step));
    const resting = state.recovers && duration > 0 ? state.resting(blocks.of(blocks.orders.zero)) : undefined;
    const groups = new Map<string, Wave[]>();
    for (const wave of state.waves) memo(groups, state.keyOf(wave), () => []).push(wave);
    const count = (blocks.basis.dimension ** 2 + 1) * columns;
    const whole = this.pool.take(count);
    state.waves = [];
    for (const group of groups.values()) {
      const [{ k, path }, present] = [group[0], new Set<number>()];
      clear(whole, count);
      for (const wave of group) {
        const { order, where, size } = wave.block;
        this.space.toProductBasis(wave);
        scatter(whole, where, wave.data, size, columns, Math.cos(angleOf(order)), Math.sin(angleOf(order)));
        this.pool.free(wave.data);
        present.add(family[order]);
      }
      const source = resting && group.includes(resting) ? state.source : complex(0);
      const factor =
        this.mixing.apply(step, scan, whole, columns, source, this.#calls.get(step) ?? 1) *
        Math.exp(-this.setting.diffusion * k * k * duration);
      for (let order = 0; order < family.length; order++) {
        if (!present.has(family[order]) || !this.#isLive({ block: { order }, k }, after, scan)) continue;
        const block = blocks.of(order);
        const [data, angle] = [this.pool.take(block.size * columns), angleOf(order)];
        if (
          gather(
            data,
            block.where,
            whole,
            block.size,
            columns,
            factor * Math.cos(angle),
            -factor * Math.sin(angle),
            1,
          ) > NEGLIGIBLE
        )
          state.waves.push({ block, k, path, columns, data });
        else this.pool.free(data);
      }
    }
    this.pool.free(whole);
  }
}
