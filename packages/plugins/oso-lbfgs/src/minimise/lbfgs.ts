/** Orthogonal spin optimisation with L-BFGS: algorithm A of Ivanov, Uzdin and Jónsson (2021). */
import { complex, scale } from '@spindrift/numerics';
import { History } from './history.js';
import { canPrecondition, preconditionerOf, type Preconditioner } from './preconditioner.js';
import { FIRST_ANGLE, type Method, type Walker } from './walker.js';

/** The preconditioner describes a smooth texture. `auto` waits until the torque is this share of the largest field. */
const SMOOTH = 0.01;

export function lbfgs(walker: Walker): Method {
  const { landscape, settings, direction, state: at } = walker;
  const { planes } = landscape;
  const history = new History(direction.length, settings.memory, landscape.scale, planes.team, planes.workspace);
  const mayPrecondition = settings.preconditioner !== false && canPrecondition(landscape.model);
  const [u, uBefore] = [0, 1].map(() => planes.zeros(Number(mayPrecondition)));
  const state = { history: history.state, isPreconditioned: false, u, uBefore };
  let preconditioner: Preconditioner | undefined;
  const precondition = (): void => {
    [state.u, state.uBefore] = [state.uBefore, state.u];
    (preconditioner ??= preconditionerOf(landscape))(at.torque, at.spins, state.u);
  };

  function step(): boolean {
    const isDue = settings.preconditioner === true || at.maxTorque < SMOOTH * landscape.scale;
    if (mayPrecondition && isDue && !state.isPreconditioned) {
      state.isPreconditioned = true;
      history.clear();
      precondition();
    }
    const isFirst = history.isEmpty;
    const downhill = state.isPreconditioned ? state.u : at.torque;
    if (isFirst) scale(direction, complex(-1 / landscape.scale), downhill);
    else history.direct(direction, downhill);
    const { largest, slope } = planes.measure(direction, at.torque);
    const first = isFirst && !state.isPreconditioned ? FIRST_ANGLE / largest : 1;
    const line = { first, longest: settings.maxRotation / largest, flatness: 0.9 };
    const length = walker.search(slope, line, (length) => walker.turn(length, largest));
    if (length === 0) {
      history.clear();
      return !isFirst && step();
    }
    if (state.isPreconditioned) precondition();
    const [t, tBefore] = [at.torque, at.spareTorque];
    const [u, uBefore] = state.isPreconditioned ? [state.u, state.uBefore] : [t, tBefore];
    history.record({ direction, length, t, tBefore, u, uBefore });
    return true;
  }
  return { state, step };
}
