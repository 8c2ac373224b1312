/**
 * Finds the basis, the order of elimination, the nodes and the directors that a tolerance needs. Each error is measured,
 * as the change that a finer choice makes. All but the last are settled on one director, or for a powder on two.
 */
import type { WignerLimits } from '@spindrift/core';
import { powderDirectors, sweepNodes, type WeightedDirector } from '@spindrift/epr';
import type { Model } from '../model.js';
import type { Measurement } from '../problem.js';
import type { Response } from '../response/kernel.js';
import {
  functionCount,
  grown,
  hasAxialMedium,
  INDICES,
  isWithinBounds,
  limitsOf,
  strideOf,
  type Reach,
} from './limits.js';
import type { Plan } from './plan.js';
import { MethodFailure, type Trial, type Trials } from './trials.js';

const MOST = { states: 4e6, order: 12, nodes: 129, tilts: 200 };
/** The shares of the tolerance. What one stage leaves goes to the next. */
const SHARE = { basis: 0.55, nodes: 0.2, krylov: 0.06 };
export const KRYLOV_SHARE = SHARE.krylov / 2;

/** What a search settles on. `tilts` is 0 for a single director. */
export interface Choice {
  readonly limits: WignerLimits;
  readonly order: number;
  readonly nodes: number;
  readonly tilts: number;
}

export interface Outcome {
  readonly choice: Choice;
  readonly response: Response;
  /** As fractions of the peak. */
  readonly errors: Readonly<Record<'basis' | 'sweep' | 'directors' | 'Krylov steps', number>>;
}

interface Setting {
  readonly reach: Reach;
  readonly order: number;
}
type Knob = keyof Reach | 'order';

export class Search {
  readonly #isPowder: boolean;
  readonly #probes: readonly WeightedDirector[];
  /** The middle and one end of the lines on the axis. */
  readonly #centre: number;
  readonly #edge: number;

  constructor(
    readonly measurement: Measurement,
    readonly plan: Plan,
    readonly model: Model,
    readonly trials: Trials,
    readonly tolerance: number,
  ) {
    const { director, motion, lines, detection } = measurement;
    this.#isPowder = director === 'powder' && motion.potential.length > 0;
    const single = director === 'powder' || motion.potential.length === 0 ? { tilt: 0, azimuth: 0 } : director;
    const probes = powderDirectors(2, { fold: 0, inversion: true, mirror: false });
    this.#probes = this.#isPowder
      ? probes.map((probe, i) => ({ ...probe, azimuth: (1 + 1.5 * i) / (plan.symmetry.fold || Infinity) }))
      : [{ ...single, weight: 1 }];

    const [from, to] = [Math.max(detection.from, lines[0]), Math.min(detection.to, lines[1])];
    const [low, high] = from < to && model.method === 'partitioned' ? [from, to] : [detection.from, detection.to];
    this.#centre = (low + high) / 2;
    const margin = 3 * (measurement.gaussian + measurement.lorentzian) + detection.modulation;
    // One run gives the whole sweep after inversion, and at a fixed field unless something is eliminated.
    const fixedField = model.sweep.field[1] === 0 && (model.method === 'whole' || plan.orderStep === 0);
    this.#edge = model.method === 'shift-invert' || fixedField ? this.#centre : Math.min(high + margin, detection.to);
  }

  trialOf({ limits, order, nodes, tilts }: Choice): Trial {
    return {
      limits,
      order,
      nodes: nodes === 1 ? [this.#centre] : sweepNodes(this.model.detection, nodes),
      directors: tilts > 0 ? powderDirectors(tilts, this.plan.symmetry) : this.#probes,
    };
  }

  async run(): Promise<Outcome> {
    const { tolerance, trials } = this;
    const errors = { basis: 0, sweep: 0, directors: 0, 'Krylov steps': SHARE.krylov * tolerance };
    let setting: Setting = { reach: this.plan.reach, order: this.model.method === 'partitioned' ? this.plan.order : 0 };

    // Most jobs pass at once: the first guess, at a node far from the centre, agrees with everything made finer.
    const finer = this.#finer(setting, [...INDICES, 'order']);
    const offCentre = (at: Setting): Trial => ({ ...this.trialOf(this.#choice(at)), nodes: [this.#edge] });
    let [response, rough] = await trials.run(this.trialOf(this.#choice(finer)), offCentre(setting));
    [errors.basis] = trials.distances(response, rough);
    let choice = this.#choice(this.#isPowder ? setting : finer);
    if (errors.basis > (SHARE.basis + SHARE.nodes) * tolerance) {
      let best: Setting;
      [setting, best, errors.basis] = await this.#basis(setting);
      [response, rough] = await trials.run(this.trialOf(this.#choice(setting)), offCentre(setting));
      [errors.sweep] = trials.distances(response, rough);
      choice = this.#choice(setting);
      const allowed = Math.max(SHARE.nodes * tolerance, (SHARE.basis + SHARE.nodes) * tolerance - errors.basis);
      if (errors.sweep > allowed) [choice, errors.sweep] = await this.#nodes(choice, errors.sweep, allowed);
      else if (!this.#isPowder) choice = this.#choice(best);
      [response] = await trials.run(this.trialOf(choice));
    }
    if (this.measurement.options.basis !== 'auto') errors.basis += await this.#fixedBasisError(choice);
    if (this.#isPowder) {
      const allowed = Math.max(0.15 * tolerance, (1 - SHARE.krylov) * tolerance - errors.basis - errors.sweep);
      [choice, response, errors.directors] = await this.#directors(choice, allowed);
    }
    return { choice, response, errors };
  }

  #choice({ reach, order }: Setting): Choice {
    const { basis } = this.measurement.options;
    return { limits: basis === 'auto' ? limitsOf(reach) : basis, order, nodes: 1, tilts: 0 };
  }

  #finer({ reach, order }: Setting, knobs: readonly Knob[], steps = 1): Setting {
    const indices = INDICES.filter((index) => knobs.includes(index));
    const raises = knobs.includes('order') && this.model.method === 'partitioned';
    return {
      reach: grown(reach, indices, strideOf(this.measurement), steps),
      order: order + (raises ? this.plan.orderStep : 0),
    };
  }

  /** Whether a basis stays within bounds, judged by the size of another. */
  #fits(limits: WignerLimits, known: WignerLimits, { dimension }: Response): boolean {
    const axial = hasAxialMedium(this.measurement);
    return dimension * functionCount(limits, axial) <= MOST.states * functionCount(known, axial);
  }

  /** The setting that is within its share of the one above it, that one, and their distance. */
  async #basis(start: Setting): Promise<[Setting, Setting, number]> {
    const knobs: Knob[] = [...INDICES, 'order'];
    const trial = (setting: Setting): Trial => this.trialOf(this.#choice(setting));
    const allowed = SHARE.basis * this.tolerance;
    for (let setting = start; ;) {
      const finer = this.#finer(setting, knobs);
      const [fine, coarse] = await this.trials.run(trial(finer), trial(setting));
      const [error] = this.trials.distances(fine, coarse);
      if (error <= allowed) return [setting, finer, error];

      const singles = await this.trials.run(...knobs.map((knob) => trial(this.#finer(setting, [knob]))));
      const changes = this.trials.distances(coarse, ...singles);
      // If no knob alone accounts for the error, they matter together.
      const together = changes.reduce((sum, change) => sum + change) < error / 2;
      const least = Math.min(allowed / 2.5, Math.max(...changes));
      const next = knobs.reduce(
        (at, knob, i) =>
          together || changes[i] >= least ? this.#finer(at, [knob], changes[i] > 40 * allowed ? 2 : 1) : at,
        setting,
      );
      if (next.order > MOST.order) throw new MethodFailure();
      const beyond = this.#finer(next, knobs);
      if (!isWithinBounds(beyond.reach) || !this.#fits(trial(beyond).limits, trial(finer).limits, fine))
        return [finer, finer, error];
      setting = next;
    }
  }

  async #nodes(start: Choice, startError: number, allowed: number): Promise<[Choice, number]> {
    let [choice, previous] = [{ ...start, nodes: 3 }, startError];
    // With one node the change across the lines is first order; three nodes leave its cube, and that of the curvature.
    if (startError < 10 * this.tolerance && startError < 0.02) return [choice, Math.min(allowed, startError / 50)];
    for (;;) {
      const finer = { ...choice, nodes: 2 * choice.nodes - 1 };
      const [fine, coarse] = await this.trials.run(this.trialOf(finer), this.trialOf(choice));
      const [change] = this.trials.distances(fine, coarse);
      if (change <= allowed && this.#isPowder) return [choice, change];
      const error = extrapolated(change, change / previous);
      if (error <= allowed || finer.nodes >= MOST.nodes) return [finer, error];
      [choice, previous] = [finer, change];
    }
  }

  async #directors(start: Choice, allowed: number): Promise<[Choice, Response, number]> {
    const history = [{ tilts: 2, choice: start }];
    for (let tilts = 4; ;) {
      const choice = { ...start, tilts: tilts + Math.max(2, Math.round(tilts / 3)) };
      if (history.length === 1) history.push({ tilts, choice: { ...start, tilts } });
      const [older, old] = history.slice(-2);
      const [response, ...earlier] = await this.trials.run(
        ...[choice, old.choice, older.choice].map((each) => this.trialOf(each)),
      );
      const [change, before] = this.trials.distances(response, ...earlier);
      const error = extrapolated(change, (change / before) ** ((choice.tilts - old.tilts) / (old.tilts - older.tilts)));
      if (error <= allowed || choice.tilts >= MOST.tilts) return [choice, response, error];
      history.push({ tilts: (tilts = choice.tilts), choice });
    }
  }

  /** How far the spectrum in a basis set by hand is from that in a larger one. */
  async #fixedBasisError(choice: Choice): Promise<number> {
    const { evenL, oddL, M, K } = choice.limits;
    const reach = { L: Math.max(2, evenL, oddL + 1), M: Math.max(2, M), K: Math.max(2, K) };
    const { L, ...others } = grown(reach, INDICES, strideOf(this.measurement));
    const limits = limitsOf({ L, M: hasAxialMedium(this.measurement) ? L : others.M, K: others.K });
    const [fine, given] = await this.trials.run(
      this.trialOf({ ...choice, limits, nodes: 1 }),
      this.trialOf({ ...choice, nodes: 1 }),
    );
    return this.trials.distances(fine, given)[0];
  }
}

/** The error left after a change, if errors fall geometrically by this ratio. It is never trusted to fall very fast. */
function extrapolated(change: number, ratio: number): number {
  return change * Math.min(1, Math.max(0.1, 2 * ratio || 0));
}
