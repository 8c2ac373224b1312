/** A model of the time that each method takes, in nanoseconds. It depends on the job alone, never on the machine. */
import { elementsOf } from '@spindrift/clusters';
import { stepCount, type Leg } from '@spindrift/quench';
import { boundsOf, largestDamping, localRate, type Hamiltonian } from './hamiltonian.js';
import type { Operator } from './operators.js';
import type { Plan } from './plan.js';
import { formulaOf } from './splitting/formulas.js';
import { xyzSplitting } from './splitting/xyz.js';
import { splittingOf } from './unit.js';

type Choices = Pick<Plan, 'sector' | 'order' | 'precision' | 'tolerance' | 'timeStep'>;

/** The trials that find the time of a jump. */
const STEPS_A_JUMP = 5;

/** The step at which a product formula is expected to meet the tolerance. */
export function expectedStep(hamiltonian: Hamiltonian, method: string, choices: Choices, duration: number): number {
  const rate = localRate(hamiltonian);
  const { order, errorConstant } = formulaOf(choices.order);
  const isExact = !hamiltonian.isDriven && method === 'xyz' && splittingOf(method, hamiltonian).groups === 1;
  if (isExact || rate * duration === 0) return duration || 1;
  const scale = errorConstant * Math.sqrt(hamiltonian.space.spins.length) * rate * duration;
  return Math.min(duration, (choices.tolerance / scale) ** (1 / order) / rate);
}

/** The matrix elements that one amplitude meets. */
function density({ space }: Hamiltonian, terms: Operator, which: 'all' | 'off-diagonal'): number {
  const count = (term: Operator[number]): number =>
    elementsOf(space, [term]).filter(({ row, column }) => which === 'all' || row !== column).length;
  return terms.reduce((sum, term) => sum + count(term) / term.matrix.rows, 0);
}

/** For one state over all legs. */
export function costOf(hamiltonian: Hamiltonian, method: string, choices: Choices, legs: readonly Leg[]): number {
  const { space, parts, damping, isDriven } = hamiltonian;
  const { dimension, spins } = space;
  const duration = legs[legs.length - 1].to;
  const terms = [...parts.flatMap((part) => part.terms), ...damping];
  const step = choices.timeStep ?? expectedStep(hamiltonian, method, choices, duration);
  const jumpSteps = STEPS_A_JUMP * largestDamping(damping) * duration;
  const steps = legs.reduce((sum, leg) => sum + stepCount(leg, step), jumpSteps);
  const { stages } = formulaOf(choices.order);

  if (method === 'xyz') {
    const layers = [0, 0.5, 1, 2][xyzSplitting(hamiltonian).coupledAxes];
    const layer =
      (dimension * (0.15 * spins.length + 3)) / (choices.precision === 'single' ? 2 : 1) + 500 * spins.length;
    return (steps * stages * layers + 2 * legs.length) * layer;
  }
  if (method === 'bonds')
    return (
      steps *
      stages *
      (dimension * (density(hamiltonian, terms, 'all') + terms.length) + (isDriven ? 4000 : 1500) * terms.length)
    );

  const { lowest, highest } = boundsOf(terms);
  const exponentials = isDriven ? 2 * steps : legs.length + jumpSteps;
  const angle = ((highest - lowest) * duration) / 2 / exponentials;
  const product =
    (choices.sector ?? space).dimension * (0.7 * density(hamiltonian, terms, 'off-diagonal') + 4) +
    500 +
    20 * terms.length;
  const assembly = isDriven ? 3 * product + 10_000 * terms.length : 0;
  return exponentials * ((angle + 7 * Math.cbrt(angle) + 4) * product + assembly);
}
