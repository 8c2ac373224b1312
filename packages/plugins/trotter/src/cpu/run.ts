import type { KernelContext } from '@spindrift/core';
import { withWorkspace, type Workspace } from '@spindrift/numerics';
import type { Leg } from '@spindrift/quench';
import { hamiltonianOf, localRate, type Hamiltonian } from '../hamiltonian.js';
import type { Amplitudes, State } from '../machine.js';
import { isSplitting, lastTime, needsPilot, type Plan } from '../plan.js';
import { legsFor, needsOf, perturbationOf, protocolOf, spanOf } from '../protocols/index.js';
import type { Stage } from '../protocols/protocol.js';
import { formulaOf } from '../splitting/formulas.js';
import { adaptiveStep, type Adaptation } from '../time/adaptive-step.js';
import { Evolution, type Schedule, type StepControl } from '../time/evolution.js';
import { checkFor, fixedStep } from '../time/fixed-step.js';
import { quantumJumps } from '../time/jumps.js';
import { linearStepping, productStepping, type Stepping } from '../time/stepping.js';
import {
  anyState,
  ownerOf,
  perturbed,
  randomOf,
  splittingOf,
  startOf,
  stepsOf,
  type Outcome,
  type Unit,
} from '../unit.js';
import { CpuMachine } from './machine.js';
import { Replay, replayed, replayedGates } from './replay.js';
import { SectorMachine } from './sector-machine.js';
import { SplitMachine } from './split-machine.js';

/** The error of a series falls so fast that a wide margin is cheap, and it keeps fits smooth. */
const SERIES_MARGIN = 1e-3;
/** Rather than run for hours, a low order misses its tolerance, with a warning. */
const MOST_STEPS = 2e5;
const PROGRESS_MILLISECONDS = 20;

function adaptationOf(plan: Plan, hamiltonian: Hamiltonian, tolerance: number): Adaptation {
  const duration = lastTime(plan.quench);
  const { isDriven, damping, parts } = hamiltonian;
  const periods = parts.map(({ modulation }) => (modulation && 'period' in modulation ? modulation.period : Infinity));
  const rate = localRate(hamiltonian);
  return {
    tolerance,
    duration,
    first: plan.firstStep,
    shortest: Math.min(duration / MOST_STEPS, 1e-3 / rate),
    // Longer steps could miss a drive altogether, or lose the norm.
    longest: Math.min(Math.min(...periods) / 8, damping.length > 0 ? 1 / rate : duration),
    noise: plan.precision === 'single' ? 2 ** -18 : 2 ** -46,
    isDriven,
  };
}

function ticker(total: number, { progress }: KernelContext): (duration: number) => void {
  let [done, next] = [0, performance.now() + PROGRESS_MILLISECONDS];
  return (duration) => {
    done += duration;
    if (performance.now() < next) return;
    next = performance.now() + PROGRESS_MILLISECONDS;
    progress(Math.min(0.99, done / total));
  };
}

/** For a propagator that is exact at any step. */
function wholeLegs(legs: readonly Leg[], error: number): { control: StepControl; schedule: Schedule } {
  const whole = [{ from: 0, to: 1, count: 1 }];
  return { control: { error, cross: () => whole }, schedule: legs.map(({ from, to }) => (to > from ? whole : [])) };
}

function run(unit: Unit, context: KernelContext, workspace: Workspace): Outcome {
  const { plan, experiment } = unit;
  const { quench, method, timeStep } = plan;
  const { linearAlgebra } = context;
  const hamiltonian = hamiltonianOf(quench.model, quench.dissipation);
  const { space } = hamiltonian;
  const [isSingle, { team }] = [plan.precision === 'single', context];
  const actual = plan.sector
    ? new SectorMachine(space, plan.sector.start, team, workspace)
    : plan.window
      ? new SplitMachine(space, plan.window, isSingle, startOf(unit), team, workspace)
      : new CpuMachine(space, isSingle, startOf(unit), team, workspace);
  const [legs, needs, owns] = [legsFor(quench, experiment), needsOf(quench, experiment), ownerOf(unit)];
  const tick = ticker(
    unit.count *
      spanOf(
        needs,
        lastTime(quench),
        quench.times.filter((_, k) => owns(k)),
      ),
    context,
  );
  const tolerance = plan.tolerance / (perturbationOf(experiment).length > 0 ? 2 : 1);
  const seriesError = Math.max(SERIES_MARGIN * tolerance, 1e-15 * legs.length);
  const sums = new Float64Array(needs.width * quench.times.length);
  const replay = new Replay(context, space.dimension, sums);
  const machine = replayed(actual, replay);
  const evolutions: Evolution[] = [];
  let [state, pilot]: [Amplitudes?, State?] = [];

  const randomise = actual.isWhole
    ? (vector: State): void => replay.perform(() => actual.start(vector, anyState(plan)))
    : undefined;

  const steppingOf = (own: Hamiltonian): Stepping => {
    if (actual.isWhole && isSplitting(method))
      return productStepping(replayedGates(actual, replay), formulaOf(plan.order), splittingOf(method, own), tick);
    const setting = { tolerance: seriesError / legs.length, workspace, linearAlgebra, tick, perform: replay.perform };
    return linearStepping(machine, context.propagator(method), own, setting);
  };

  const evolution: Stage['evolution'] = (perturbation = [], fit) => {
    const own = perturbed(hamiltonian, perturbation);
    const stepping = steppingOf(own);
    const settled = unit.schedules?.[evolutions.length];
    const { control, schedule } =
      stepping.order === Infinity
        ? wholeLegs(legs, seriesError)
        : {
            control:
              timeStep === undefined
                ? adaptiveStep(machine, stepping, {
                    ...adaptationOf(plan, own, tolerance),
                    renew: quench.dissipation && randomise,
                  })
                : fixedStep(machine, stepping, legs, timeStep, checkFor(space.dimension)),
            schedule: [...(settled ?? [])],
          };
    const made = new Evolution(stepping, legs, control, schedule);
    if (randomise && schedule.length === 0 && needsPilot(plan, fit)) {
      randomise((pilot ??= machine.allocate()));
      for (let leg = 0; leg < legs.length; leg++) made.forward(pilot, leg);
    }
    evolutions.push(made);
    return made;
  };

  const mover: Stage['mover'] = (states, fit) => {
    const [own, rates] = [evolution([], fit), quench.dissipation];
    if (rates)
      return quantumJumps(machine, own, states, { hamiltonian, rates, tolerance, random: randomOf(plan, 'jumps') });
    return () => (leg) => states.forEach((each) => own.forward(each, leg));
  };

  const add: Stage['add'] = (_, output, place, value) => void (sums[output * needs.width + place] += value);
  const keep: Stage['keep'] = (last) => {
    if (unit.keepsState)
      machine.read(last, (amplitudes) => (state = machine.isWhole ? amplitudes.slice() : amplitudes));
  };
  const stage = { machine, quench, hamiltonian, legs, linearAlgebra, evolution, mover, owns, add, keep };
  const protocol = protocolOf(stage, experiment);
  for (let sample = unit.first; sample < unit.first + unit.count; sample++) {
    if (actual.isWhole) actual.sample = sample;
    protocol(sample);
  }
  return { sums, steps: stepsOf(evolutions), state };
}

export function runOnCpu(unit: Unit, context: KernelContext): Outcome {
  return withWorkspace((workspace) => run(unit, context, workspace));
}
