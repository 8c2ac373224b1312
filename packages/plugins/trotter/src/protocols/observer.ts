/** Measures the moments that the quench kit turns into observables. */
import { elementsOf } from '@spindrift/clusters';
import { range } from '@spindrift/numerics';
import { modulationAt, momentsOf } from '@spindrift/quench';
import { entropyOf } from '../entanglement.js';
import type { State } from '../machine.js';
import { IDENTITY, measurementOf, spinProduct, spinSum, type Operator } from '../operators.js';
import type { Space } from '../space.js';
import type { Stage } from './protocol.js';

const AXES = [0, 1, 2];
/** Above this dimension the covariance is summed over pairs, which is slower but needs no second vector. */
export const MOST_FOR_COVARIANCE_COPY = 2 ** 24;

/** The symmetric part of T^a·T^b. */
function totalSquare(space: Space, a: number, b: number, { linearAlgebra }: Stage): Operator {
  return range(space.spins.length).flatMap((i) => {
    const [first, second] = [a, b].map((axis) => spinSum(space, axis, [i])[0].matrix);
    const pairs = range(i).flatMap((j) => [...spinProduct(space, [j, i], a, b), ...spinProduct(space, [j, i], b, a)]);
    return [{ sites: [i], matrix: linearAlgebra.multiply(first, second) }, ...pairs];
  });
}

/** A row has one extra number, for the echo. */
export function observer(stage: Stage): (state: State, output: number) => void {
  const { machine, quench, hamiltonian, add } = stage;
  const { space } = hamiltonian;
  const at = momentsOf(quench, 1);
  const sites = range(space.spins.length);
  const totals = AXES.map((axis) => spinSum(space, axis, sites));
  const copy =
    at.square >= 0 && machine.isWhole && space.dimension <= MOST_FOR_COVARIANCE_COPY ? machine.allocate() : undefined;

  const wanted: { place: number; operator: Operator; part?: number }[] = [];
  const want = (place: number, operators: () => Operator[]): void => {
    if (place >= 0) operators().forEach((operator, k) => wanted.push({ place: place + k, operator }));
  };
  const nine = (of: (a: number, b: number) => Operator): Operator[] => AXES.flatMap((a) => AXES.map((b) => of(a, b)));
  want(at.norm, () => [IDENTITY]);
  want(at.total, () => totals);
  want(at.local, () => sites.flatMap((site) => AXES.map((axis) => spinSum(space, axis, [site]))));
  want(at.correlation, () => quench.pairs.flatMap((pair) => nine((a, b) => spinProduct(space, pair, a, b))));
  if (copy === undefined) want(at.square, () => nine((a, b) => totalSquare(space, a, b, stage)));
  if (at.energy >= 0)
    hamiltonian.parts.forEach(({ terms }, part) => wanted.push({ place: at.energy, operator: terms, part }));
  const direct = measurementOf(
    space,
    wanted.map(({ operator }) => operator),
    'same',
  );
  const crossed = measurementOf(space, totals, 'different');
  const totalElements = totals.map((total) => elementsOf(space, total));

  return (state, output) => {
    machine.brackets(state, direct.elements, state, (brackets, member) => {
      const values = direct.valuesOf(brackets);
      wanted.forEach(({ place, part }, k) => {
        const weight = part === undefined ? 1 : modulationAt(hamiltonian.parts[part].modulation, quench.times[output]);
        add(member, output, place, weight * values[2 * k]);
      });
    });
    if (copy !== undefined) {
      for (const a of AXES) {
        machine.apply(copy, totalElements[a], state);
        machine.brackets(copy, crossed.elements, state, (brackets, member) => {
          const values = crossed.valuesOf(brackets);
          for (const b of AXES) add(member, output, at.square + 3 * a + b, values[2 * b]);
        });
      }
    }
    if (at.amplitude >= 0)
      machine.overlap(state, (parts, member) => parts.forEach((x, k) => add(member, output, at.amplitude + k, x)));
    if (at.entanglement >= 0) {
      machine.read(state, (amplitudes, member) =>
        add(member, output, at.entanglement, entropyOf(space, amplitudes, quench.subsystem, stage.linearAlgebra)),
      );
    }
  };
}
