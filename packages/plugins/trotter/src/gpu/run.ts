/** A GPU cannot adapt its step on the way. So it runs at a fixed one, and again if the error estimate is too large. */
import type { Gpu } from '@spindrift/core';
import { embeddedLinearAlgebra, range } from '@spindrift/numerics';
import { hamiltonianOf } from '../hamiltonian.js';
import type { Amplitudes } from '../machine.js';
import { needsPilot } from '../plan.js';
import { legsFor, needsOf, protocolOf } from '../protocols/index.js';
import type { Stage } from '../protocols/protocol.js';
import { formulaOf } from '../splitting/formulas.js';
import { Evolution } from '../time/evolution.js';
import { checkFor, fixedStep } from '../time/fixed-step.js';
import { productStepping } from '../time/stepping.js';
import { anyState, ownerOf, perturbed, splittingOf, startOf, stepsOf, type Outcome, type Unit } from '../unit.js';
import { GpuMachine } from './machine.js';

const MOST_ATTEMPTS = 4;
/** The amplitudes of a batch of samples, unless one unit has more. */
const BATCH = 2 ** 22;

/** The units differ only in their samples. */
async function attempt(units: readonly Unit[], timeStep: number, gpu: Gpu): Promise<Outcome[]> {
  const [unit] = units;
  const { plan, experiment } = unit;
  const { quench } = plan;
  const hamiltonian = hamiltonianOf(quench.model);
  const samples = units.flatMap(({ first, count }) => range(first, first + count));
  const owners = units.flatMap(({ count }, index) => Array<number>(count).fill(index));
  const machine = new GpuMachine(hamiltonian.space, startOf(unit), samples);
  const [legs, { width }] = [legsFor(quench, experiment), needsOf(quench, experiment)];
  const sums = units.map(() => new Float64Array(width * quench.times.length));
  const isAutomatic = plan.timeStep === undefined;
  const evolutions: Evolution[] = [];
  let state: Amplitudes | undefined;

  const evolution: Stage['evolution'] = (perturbation = [], fit) => {
    const splitting = splittingOf(plan.method, perturbed(hamiltonian, perturbation));
    const stepping = productStepping(machine, formulaOf(plan.order), splitting, () => undefined);
    const control = fixedStep(
      machine,
      stepping,
      legs,
      timeStep,
      isAutomatic ? 'probes' : checkFor(hamiltonian.space.dimension),
    );
    const made = new Evolution(stepping, legs, control, [...(unit.schedules?.[evolutions.length] ?? [])]);
    if (needsPilot(plan, fit) && made.schedule.length === 0) {
      const pilot = machine.upload(anyState(plan), [0]);
      legs.forEach((_, leg) => made.forward(pilot, leg));
    }
    evolutions.push(made);
    return made;
  };
  const stage: Stage = {
    machine,
    quench,
    hamiltonian,
    legs,
    linearAlgebra: embeddedLinearAlgebra,
    evolution,
    mover(states, fit) {
      const own = evolution([], fit);
      return () => (leg) => states.forEach((each) => own.forward(each, leg));
    },
    owns: ownerOf(unit),
    add: (member, output, place, value) => void (sums[owners[member]][output * width + place] += value),
    keep: (last) => void (unit.keepsState && machine.read(last, (amplitudes) => (state = amplitudes))),
  };
  protocolOf(stage, experiment)(0);
  await machine.execute(gpu);
  return sums.map((own) => ({ sums: own, steps: stepsOf(evolutions), state }));
}

async function runBatch(units: readonly Unit[], gpu: Gpu): Promise<Outcome[]> {
  const [{ plan, schedules }] = units;
  let best = await attempt(units, plan.timeStep ?? plan.firstStep, gpu);
  for (let attempts = 1; !schedules && plan.timeStep === undefined && attempts < MOST_ATTEMPTS; attempts++) {
    const { error, longest } = best[0].steps;
    if (error <= plan.tolerance) break;
    const factor = (plan.tolerance / 2 / error) ** (1 / formulaOf(plan.order).order);
    const next = await attempt(units, longest * Math.max(0.1, factor), gpu);
    // Rounding has taken over.
    if (next[0].steps.error >= error) break;
    best = next;
  }
  return best;
}

export async function runOnGpu(units: readonly Unit[], gpu: Gpu): Promise<Outcome[]> {
  const [{ plan, turns, count }] = units;
  const together = turns > 1 ? 1 : Math.max(1, Math.floor(BATCH / count / 2 ** plan.quench.model.spins.length));
  const outcomes: Outcome[] = [];
  for (let first = 0; first < units.length; first += together)
    outcomes.push(...(await runBatch(units.slice(first, first + together), gpu)));
  return outcomes;
}
