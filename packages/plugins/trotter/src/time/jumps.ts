/**
 * Quantum jumps (Dalibard, Castin and Mølmer 1992). Several vectors jump together, by their joint norm, which gives
 * two-time correlations (Breuer, Kappler and Petruccione 1997).
 */
import { elementsOf } from '@spindrift/clusters';
import { randomUniforms, type RandomStream } from '@spindrift/numerics';
import type { HostMachine } from '../cpu/host.js';
import { jumpOperators, squareOf, type Rates } from '../dissipation.js';
import { largestDamping, type Hamiltonian } from '../hamiltonian.js';
import type { State } from '../machine.js';
import { measurementOf } from '../operators.js';
import { timeAt, type Evolution } from './evolution.js';

const MOST_TRIALS = 40;
/** The most by which an exact step may lower the logarithm of the squared norm. Longer ones would be mostly undone. */
const DEEPEST_DECAY = 2;

/** For a sample, gives the function that takes the states through a leg, and leaves them with the norm they had. */
export function quantumJumps(
  machine: HostMachine,
  { stepping, legs, schedule }: Evolution,
  states: readonly State[],
  setting: { hamiltonian: Hamiltonian; rates: Rates; random: RandomStream; tolerance: number },
): (sample: number) => (leg: number) => void {
  const { space, damping } = setting.hamiltonian;
  const jumps = jumpOperators(space, setting.rates);
  const elements = jumps.map((jump) => elementsOf(space, [jump]));
  const chances = measurementOf(
    space,
    jumps.map((jump) => [{ ...jump, matrix: squareOf(jump) }]),
    'same',
  );
  const saved = states.map(() => machine.allocate());
  const fastest = 2 * largestDamping(damping);
  const tolerance = Math.max(setting.tolerance, machine.amplitudes(states[0]) instanceof Float32Array ? 1e-5 : 1e-12);
  const weight = (): number => states.reduce((sum, state) => sum + machine.squares(state)[1], 0);
  const save = (): void => states.forEach((state, k) => machine.copy(saved[k], state));

  function jump(uniform: number): void {
    const sums = new Float64Array(2 * chances.elements.length);
    for (const state of states)
      machine.brackets(state, chances.elements, state, (values) => values.forEach((value, k) => (sums[k] += value)));
    const values = chances.valuesOf(sums);
    let left = uniform * values.reduce((sum, value) => sum + value);
    const chosen = jumps.findIndex((_, k) => (left -= values[2 * k]) < 0);
    if (chosen < 0) return;
    save();
    states.forEach((state, k) => machine.apply(state, elements[chosen], saved[k]));
  }

  return (sample) => {
    const full = weight();
    let draws = 0;
    let [threshold, choice] = randomUniforms(setting.random, sample, draws++);
    /** The logarithm of the squared norm over that at which the next jump comes. */
    let height = -Math.log(threshold);
    const restore = (): number => {
      const now = weight();
      for (const state of states) machine.copy(state, state, Math.sqrt(full / now));
      return now / full;
    };
    const heightAfter = (from: number, to: number): number => {
      for (const state of states) stepping.advance(state, from, to, 1);
      return Math.log(weight() / full / threshold);
    };

    /** Regula falsi, from the saved states. Leaves the states at the time that it returns. */
    function locate(from: number, above: number, to: number, below: number): number {
      for (let trial = 1; ; trial++) {
        const time = from + (to - from) * (Number.isFinite(below) && trial % 6 > 0 ? above / (above - below) : 0.5);
        states.forEach((state, k) => machine.copy(state, saved[k]));
        const reached = heightAfter(from, time);
        if (Math.abs(reached) <= tolerance || trial === MOST_TRIALS) return time;
        if (reached > 0) {
          [from, above] = [time, reached];
          save();
        } else [to, below] = [time, reached];
      }
    }

    function step(from: number, to: number): void {
      for (;;) {
        save();
        const reached = heightAfter(from, to);
        if (reached >= 0) return void (height = reached);
        from = locate(from, height, to, reached);
        jump(choice);
        restore();
        [threshold, choice] = randomUniforms(setting.random, sample, draws++);
        height = -Math.log(threshold);
      }
    }

    return (index) => {
      for (const segment of schedule[index]) {
        const [from, to] = [timeAt(legs[index], segment.from), timeAt(legs[index], segment.to)];
        const least = stepping.order === Infinity ? Math.ceil(((to - from) * fastest) / DEEPEST_DECAY) : 1;
        const count = Math.max(segment.count, least);
        for (let k = 0; k < count; k++) step(from + ((to - from) * k) / count, from + ((to - from) * (k + 1)) / count);
      }
      threshold /= restore();
    };
  };
}
