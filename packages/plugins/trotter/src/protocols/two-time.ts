/** Correlators of two operators. A row holds the real and the imaginary part. */
import { elementsOf } from '@spindrift/clusters';
import type { State } from '../machine.js';
import { measurementOf, spinSum, type Operator } from '../operators.js';
import type { Protocol, SpinOperator, Stage } from './protocol.js';

function recorder({ machine, hamiltonian, add }: Stage, operator: Operator) {
  const measurement = measurementOf(hamiltonian.space, [operator], 'different');
  return (left: State, right: State, output: number): void =>
    machine.brackets(left, measurement.elements, right, (brackets, member) =>
      measurement.valuesOf(brackets).forEach((part, k) => add(member, output, k, part)),
    );
}

/** ⟨A(t)·B⟩ = ⟨ψ(t)|A|(Bψ)(t)⟩ */
export function correlationProtocol(stage: Stage, a: SpinOperator, b: SpinOperator): Protocol {
  const { machine, legs, owns } = stage;
  const { space } = stage.hamiltonian;
  const [state, kicked] = [machine.allocate(), machine.allocate()];
  const kick = elementsOf(space, spinSum(space, b.axis, b.sites));
  const record = recorder(stage, spinSum(space, a.axis, a.sites));
  const mover = stage.mover([state, kicked], 'any state');
  return (sample) => {
    machine.start(state);
    machine.apply(kicked, kick, state);
    const cross = mover(sample);
    legs.forEach(({ output }, leg) => {
      cross(leg);
      if (owns(output)) record(state, kicked, output);
    });
  };
}

/** ⟨W(t)·V·W(t)·V⟩ = ⟨W(t)ψ|V|W(t)·Vψ⟩ with W = 2·S_a and V = 2·S_b. */
export function otocProtocol(stage: Stage, a: SpinOperator, b: SpinOperator): Protocol {
  const { machine, legs, owns } = stage;
  const { space } = stage.hamiltonian;
  const [W, V] = [a, b].map(({ axis, sites }) => spinSum(space, axis, sites, 2));
  const [elementsOfW, elementsOfV] = [W, V].map((operator) => elementsOf(space, operator));
  const [state, kicked, left, right] = [0, 1, 2, 3].map(() => machine.allocate());
  const record = recorder(stage, V);
  const evolution = stage.evolution([], 'any state');
  return () => {
    machine.start(state);
    machine.apply(kicked, elementsOfV, state);
    legs.forEach(({ output }, leg) => {
      evolution.forward(state, leg);
      evolution.forward(kicked, leg);
      if (!owns(output)) return;
      machine.apply(left, elementsOfW, state);
      machine.apply(right, elementsOfW, kicked);
      evolution.backward(left, leg);
      evolution.backward(right, leg);
      record(left, right, output);
    });
  };
}
