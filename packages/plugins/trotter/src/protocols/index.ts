import { legsOf, momentsOf, type Leg, type Part, type Quench } from '@spindrift/quench';
import { echoProtocol, runsBack } from './echo.js';
import type { Experiment, Protocol, Stage } from './protocol.js';
import { quenchProtocol } from './quench.js';
import { correlationProtocol, otocProtocol } from './two-time.js';

export function protocolOf(stage: Stage, experiment: Experiment): Protocol {
  if (experiment.kind === 'quench') return quenchProtocol(stage);
  if (experiment.kind === 'echo') return echoProtocol(stage, experiment.perturbation);
  return (experiment.kind === 'otoc' ? otocProtocol : correlationProtocol)(stage, experiment.a, experiment.b);
}

export const perturbationOf = (experiment: Experiment): readonly Part[] =>
  experiment.kind === 'echo' ? experiment.perturbation : [];

export function legsFor({ model, times }: Quench, experiment: Experiment): Leg[] {
  return legsOf([...model.parts, ...perturbationOf(experiment)], times);
}

export interface Needs {
  /** The numbers of one output time. */
  readonly width: number;
  readonly vectors: number;
  /** The states that run forward once, and those that run back from every output time. */
  readonly forward: number;
  readonly backward: number;
}

export function needsOf(quench: Quench, experiment: Experiment): Needs {
  if (experiment.kind === 'correlation') return { width: 2, vectors: 2, forward: 2, backward: 0 };
  if (experiment.kind === 'otoc') return { width: 2, vectors: 4, forward: 2, backward: 2 };
  const { width } = momentsOf(quench, 1);
  if (experiment.kind === 'quench') return { width, vectors: 1, forward: 1, backward: 0 };
  const backward = Number(runsBack(quench, experiment.perturbation));
  return { width, vectors: 2, forward: 2 - backward, backward };
}

/** The time that all states of one sample run through, with the runs back from these output times. */
export function spanOf({ forward, backward }: Needs, duration: number, times: Float64Array): number {
  return forward * duration + backward * times.reduce((sum, time) => sum + time, 0);
}
