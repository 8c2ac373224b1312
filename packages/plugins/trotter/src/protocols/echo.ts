/** φ(t) = U_{H+Σ}(t)†·U_H(t)·ψ(0). */
import { elementsOf } from '@spindrift/clusters';
import { momentsOf, type Part, type Quench } from '@spindrift/quench';
import { IDENTITY } from '../operators.js';
import { observer } from './observer.js';
import type { Protocol, Stage } from './protocol.js';

/** With a perturbation, the echo alone is the overlap of two states that both run forward. */
export function runsBack({ observables }: Quench, perturbation: readonly Part[]): boolean {
  return observables.length > 0 || perturbation.length === 0;
}

export function echoProtocol(stage: Stage, perturbation: readonly Part[]): Protocol {
  const { machine, quench, legs, owns, add } = stage;
  const at = momentsOf(quench, 1);
  const [state, other] = [machine.allocate(), machine.allocate()];
  const forward = stage.evolution();
  const isBack = runsBack(quench, perturbation);
  const perturbed =
    perturbation.length > 0 ? stage.evolution(perturbation, isBack ? 'any state' : 'first state') : forward;
  const identity = elementsOf(stage.hamiltonian.space, IDENTITY);
  const observe = observer(stage);
  const record =
    (output: number) =>
    ([re, im]: Float64Array, member: number) =>
      add(member, output, at.extra, re ** 2 + im ** 2);

  const bothForward: Protocol = () => {
    machine.start(state);
    machine.copy(other, state);
    legs.forEach(({ output }, leg) => {
      forward.forward(state, leg);
      perturbed.forward(other, leg);
      if (owns(output)) machine.brackets(other, identity, state, record(output));
    });
  };

  const thereAndBack: Protocol = () => {
    machine.start(state);
    if (perturbed !== forward && perturbed.schedule.length < legs.length) {
      // The way back needs its steps.
      machine.copy(other, state);
      legs.forEach((_, leg) => perturbed.forward(other, leg));
    }
    legs.forEach(({ output }, leg) => {
      forward.forward(state, leg);
      if (!owns(output)) return;
      machine.copy(other, state);
      perturbed.backward(other, leg);
      observe(other, output);
      if (!quench.isMixed) machine.overlap(other, record(output));
    });
  };
  return isBack ? thereAndBack : bothForward;
}
