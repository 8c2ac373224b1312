import { errorOverPeak, sampleEnsemble, type Ensemble, type PrepareContext, type TaskContext } from '@spindrift/core';
import type { Run } from '@spindrift/epr';
import { combination, peakOf, timesI, type Matrix } from '../matrices.js';
import { atField } from '../operators.js';
import { instantPulse, type Pulse } from '../pulse.js';
import { deficitOf, type Estimator, type Recovery } from '../recovery-curve.js';
import { affordableSamples, clockOf, frequenciesOf, type Clock, type Frequencies } from './clock.js';
import { trajectories } from './kernel.js';
import { planOf, warnIfShort } from './plan.js';

export interface FrozenRecovery {
  readonly clock: Clock;
  readonly rounds: readonly number[];
}

export const durationOf = (pulse: Pulse): number => ('angle' in pulse ? 0 : pulse.duration);

export function recoveryFrequencies({
  operators,
  field,
  pulse,
  spin,
}: Omit<Recovery, 'times' | 'molecule'>): Frequencies {
  const drive =
    'angle' in pulse ? 0 : Math.max(Math.abs(pulse.carrier), 2 * peakOf(spin[2]) * Math.abs(pulse.nutation));
  return frequenciesOf(operators, [field], drive);
}

/** `mean` are the mean signals of an ordered sample, and `polarisation` is tr(S_z·ρ_eq) for ρ_eq = −H̄. */
export async function trajectoryRecovery(
  recovery: Recovery,
  { runs, mean, polarisation }: { runs: readonly Run[]; mean?: readonly number[]; polarisation: number },
  frozen: FrozenRecovery | undefined,
  context: PrepareContext & Pick<TaskContext, 'reduce'>,
  onPartial: (estimate: Estimator, fraction: number) => void,
): Promise<{ estimate: Estimator; frozen: FrozenRecovery }> {
  const { molecule, operators, field, spin, pulse, times } = recovery;
  const frequencies = recoveryFrequencies(recovery);
  const end = times[times.length - 1] + durationOf(pulse);
  // An event within a step costs one more exponential, so steps divide the mean spacing of the times.
  const spacing = (times[times.length - 1] - times[0]) / (times.length - 1);
  const clock = frozen?.clock ?? clockOf(molecule, frequencies, runs, spacing || end || 1e-12, context);
  const mostSamples = affordableSamples(molecule, end / clock.timeStep + 1, 1, context);
  const prepared = 'angle' in pulse ? instantPulse(pulse.angle, spin[0]) : (density: Matrix) => density;
  const [constant, ...terms] = [operators.isotropic, ...operators.terms].map((term) =>
    prepared(atField(term, field).map((value) => -value / polarisation)),
  );
  const plan = planOf({
    ...{ molecule, operators, runs, frequencies, clock, times, ensemble: 0, fields: [field] },
    start: { constant, ordered: mean && { mean, terms } },
    observables: [spin[2], combination([1, 1], [spin[0], timesI(spin[1])])],
    pulse: 'angle' in pulse ? undefined : { ...pulse, spin },
  });
  warnIfShort(plan, runs, clock, context.warn);
  const { summary, rounds } = await sampleEnsemble(context, {
    kernel: trajectories,
    input: (block) => ({ plan, block }),
    summarise: (ensemble: Ensemble) => ensemble,
    samples: frozen?.rounds ?? molecule.options.samples,
    target: {
      errorOf(ensemble) {
        const deficit = ensemble.jackknife(deficitOf);
        return peakOf(deficit.values) < 1e-6 ? 0 : errorOverPeak(deficit);
      },
      error: 0.01,
      mostSamples,
    },
    largestBlock: 128,
    onPartial: (ensemble, fraction) => onPartial((statistic) => ensemble.jackknife(statistic), fraction),
  });
  return { estimate: (statistic) => summary.jackknife(statistic), frozen: { clock, rounds } };
}
