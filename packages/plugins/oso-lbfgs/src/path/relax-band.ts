/** The band's force has no energy, so L-BFGS goes without a line search, and velocity projection steps in when it strays. */
import type { KernelContext } from '@spindrift/core';
import { complex, scale } from '@spindrift/numerics';
import { projectedSpeed } from '../minimise/dynamics.js';
import { History } from '../minimise/history.js';
import type { Settings } from '../minimise/walker.js';
import { restoreInto } from '../saved.js';
import type { Band } from './band.js';

export type BandSettings = Pick<Settings, 'tolerance' | 'memory' | 'maxRotation' | 'maxIterations'>;

/** The highest image climbs once the force is this share of the largest field. */
const SETTLED = 0.02;
/** The iterations without a new least force after which L-BFGS has strayed, and those of the first fall-back. */
const PATIENCE = 100;
/** Δt²/m of velocity projection, times the largest field. */
const INERTIA = 0.4;

export function relaxBand(
  band: Band,
  settings: BandSettings,
  context: KernelContext,
): { force: number; iterations: number } {
  const { tolerance, memory, maxRotation, maxIterations } = settings;
  const { landscape, images } = band;
  const { planes, scale: field } = landscape;
  const { torque, spins, energies } = band.state;
  const [direction, before, best] = [planes.zeros(images - 2), planes.zeros(images - 2), planes.zeros(images)];
  const history = new History(torque.length, memory, field, planes.team, planes.workspace);
  const state = {
    ...{ band: band.state, history: history.state, itinerant: landscape.itinerant?.state, best },
    ...{ iterations: 0, force: 0, least: Infinity, sinceLeast: 0, fallBacks: 0, projectedLeft: 0, speed: 0 },
  };
  const restart = (): void => {
    history.clear();
    state.speed = state.sinceLeast = 0;
    state.least = state.force = band.evaluate(0);
    best.set(spins);
  };
  const saved = context.restore();
  if (saved) restoreInto(state, saved);
  else restart();

  for (; ; state.iterations++) {
    context.save(() => state);
    context.progress(Math.max(0, Math.min(1, Math.log(field / state.least) / Math.log(field / tolerance))) || 0);
    const { climbing } = band.state;
    const isOvertaken = climbing === 0 || energies[band.highest] > energies[climbing] + tolerance;
    if (
      isOvertaken &&
      (state.force <= Math.max(tolerance, SETTLED * field) || (climbing === 0 && state.fallBacks > 1))
    ) {
      band.state.climbing = band.highest;
      restart();
    }
    if (state.force <= tolerance || state.iterations >= maxIterations)
      return { force: state.force, iterations: state.iterations };
    if (state.projectedLeft === 0 && state.sinceLeast > PATIENCE) {
      spins.set(best);
      restart();
      state.projectedLeft = PATIENCE * 2 ** state.fallBacks++;
    }

    const isProjected = state.projectedLeft > 0;
    if (!history.isEmpty) history.direct(direction, torque);
    let measured = band.measure(direction);
    if (history.isEmpty || !(measured.slope < 0)) {
      history.clear();
      scale(direction, complex(-(isProjected ? (state.speed + 0.5) * INERTIA : 0.5) / field), torque);
      measured = band.measure(direction);
    }
    const { largest } = measured;
    const length = Math.min(1, maxRotation / largest);
    band.turn(direction, length, length * largest);
    before.set(torque);
    state.force = band.evaluate(state.force);
    if (isProjected) {
      state.speed = projectedSpeed(state.speed, torque, before);
      state.projectedLeft--;
    } else history.record({ direction, length, t: torque, tBefore: before, u: torque, uBefore: before });
    state.sinceLeast++;
    if (isProjected || state.force < state.least) {
      [state.least, state.sinceLeast] = [state.force, 0];
      best.set(spins);
    }
  }
}
