/**
 * Finds the basis, the order of elimination, the nodes and the directors that a tolerance needs. Each error is measured,
 * as the change that a finer choice makes. A powder settles its basis on two directors, its order and nodes on one.
 */
import type { WignerLimits } from '@spindrift/core';
import { sweepNodes, type WeightedDirector } from '@spindrift/epr';
import { ringGrid } from '@spindrift/numerics';
import { SECULAR, type Model } from '../model.js';
import type { Measurement } from '../problem.js';
import type { Response } from '../response/kernel.js';
import {
  functionCount,
  grown,
  hasAxialMedium,
  INDICES,
  isOriented,
  isWithinBounds,
  limitsOf,
  strideOf,
  type Reach,
} from './limits.js';
import type { Plan } from './plan.js';
import { MethodFailure, type Trial, type Trials } from './trials.js';

const MOST = { states: 4e6, order: 12, nodes: 129, tilts: 200 };
/** The shares of the tolerance. What one stage leaves goes to the next. */
const SHARE = { basis: 0.5, sweep: 0.2, directors: 0.2, krylov: 0.1 };
export const KRYLOV_SHARE = SHARE.krylov;
/** The secular spectrum stands in for the true one in the search, if they differ by less than this share of the peak. */
const ALIKE = 0.35;

const FEWEST_TILTS = 6;
const moreTilts = (tilts: number): number => tilts + Math.round(tilts / 3);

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
    const { director, lines, detection } = measurement;
    this.#isPowder = director === 'powder' && isOriented(measurement);
    const single = director === 'powder' || !isOriented(measurement) ? { tilt: 0, azimuth: 0 } : director;
    const probes = ringGrid(2, { fold: 0, inversion: true, mirror: false });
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
      directors: tilts > 0 ? ringGrid(tilts, this.plan.symmetry) : this.#probes,
    };
  }

  async run(): Promise<Outcome> {
    const { tolerance, trials, plan } = this;
    const { basis } = this.measurement.options;
    const errors = { basis: 0, sweep: 0, directors: 0, 'Krylov steps': SHARE.krylov * tolerance };
    const partitioned = this.model.method === 'partitioned';
    let reach = plan.reach;
    let choice: Choice = {
      limits: basis === 'auto' ? limitsOf(reach) : basis,
      order: partitioned ? plan.order : 0,
      nodes: 1,
      tilts: 0,
    };

    for (let secular = partitioned; ; secular = false) {
      const standIn = (): Choice => ({ ...choice, nodes: 1, order: secular ? SECULAR : choice.order });
      if (basis === 'auto') [reach, errors.basis] = await this.#basis(reach, standIn());
      else errors.basis = await this.#fixedBasisError(standIn());
      if (basis === 'auto') choice = { ...choice, limits: limitsOf(reach) };
      if (secular) {
        // The first rules for the directors run alongside, so that workers have equal shares.
        const rules = this.#isPowder ? [moreTilts(FEWEST_TILTS), FEWEST_TILTS] : [];
        const [, full, rough] = await trials.run(
          this.#stressed(choice),
          this.#single(choice),
          this.#single(standIn()),
          ...rules.map((tilts) => this.trialOf({ ...standIn(), tilts })),
        );
        if (trials.distances(full, rough)[0] > ALIKE) continue;
      }
      const spent = Math.min(errors.basis, SHARE.basis * tolerance);
      const kept = SHARE.krylov + (this.#isPowder ? SHARE.directors : 0);
      [choice, errors.sweep] = await this.#sweep(choice, (1 - kept) * tolerance - spent);
      if (this.#isPowder) {
        const allowed = Math.max(SHARE.directors * tolerance, (1 - SHARE.krylov) * tolerance - spent - errors.sweep);
        const [tilts, error] = await this.#directors(secular ? standIn() : choice, allowed, secular);
        [choice, errors.directors] = [{ ...choice, tilts }, error];
      }
      const [response] = await trials.run(this.trialOf(choice));
      return { choice, response, errors };
    }
  }

  #single(choice: Choice): Trial {
    return { ...this.trialOf(choice), directors: [{ ...this.#probes[0], weight: 1 }] };
  }

  /** With the elimination carried further, and at a node far from the centre: either change shows an error. */
  #stressed(choice: Choice): Trial {
    return { ...this.#single(this.#raised(choice)), nodes: [this.#edge] };
  }

  #raised(choice: Choice): Choice {
    return { ...choice, order: choice.order + (this.model.method === 'partitioned' ? this.plan.orderStep : 0) };
  }

  async #distance(fine: Trial, coarse: Trial): Promise<number> {
    const [first, second] = await this.trials.run(fine, coarse);
    return this.trials.distances(first, second)[0];
  }

  /** Whether a basis stays within bounds, judged by the size of another. */
  #fits(limits: WignerLimits, known: WignerLimits, { dimension }: Response): boolean {
    const axial = hasAxialMedium(this.measurement);
    return dimension * functionCount(limits, axial) <= MOST.states * functionCount(known, axial);
  }

  /** A basis that is within its share of a larger one, and their distance. */
  async #basis(start: Reach, others: Choice): Promise<[Reach, number]> {
    const trial = (reach: Reach): Trial => this.trialOf({ ...others, limits: limitsOf(reach) });
    const [allowed, stride] = [SHARE.basis * this.tolerance, strideOf(this.measurement)];
    for (let reach = start; ;) {
      const finer = grown(reach, INDICES, stride);
      const [fine, coarse] = await this.trials.run(trial(finer), trial(reach));
      const [error] = this.trials.distances(fine, coarse);
      if (error <= allowed) return [reach, error];

      const singles = await this.trials.run(...INDICES.map((index) => trial(grown(reach, [index], stride))));
      const changes = this.trials.distances(coarse, ...singles);
      // If no index alone accounts for the error, they matter together.
      const together = changes.reduce((sum, change) => sum + change) < error / 2;
      const least = together ? 0 : Math.min(allowed / 2, Math.max(...changes));
      const steps = (change: number): number => (change < least ? 0 : change > 100 * allowed ? 2 : 1);
      const next = INDICES.reduce((at, index, i) => grown(at, [index], stride, steps(changes[i])), reach);
      const beyond = grown(next, INDICES, stride);
      if (!isWithinBounds(beyond) || !this.#fits(limitsOf(beyond), limitsOf(finer), fine)) return [finer, error];
      reach = next;
    }
  }

  /** Settles the order of elimination, and then the nodes. */
  async #sweep(start: Choice, allowed: number): Promise<[Choice, number]> {
    const together = await this.#distance(this.#single(start), this.#stressed(start));
    if (together <= allowed) return [start, together];

    let [choice, orderError] = [start, 0];
    while (
      (orderError = await this.#distance(this.#single(this.#raised(choice)), this.#single(choice))) >
      allowed / 2
    ) {
      choice = this.#raised(choice);
      if (choice.order > MOST.order) throw new MethodFailure();
    }
    const change = await this.#distance(this.#single(choice), { ...this.#single(choice), nodes: [this.#edge] });
    if (change <= allowed - orderError) return [choice, orderError + change];
    const [final, nodeError] = await this.#nodes(choice, change, allowed - orderError);
    return [final, orderError + nodeError];
  }

  async #nodes(start: Choice, startError: number, allowed: number): Promise<[Choice, number]> {
    for (let [choice, previous] = [{ ...start, nodes: 2 }, startError]; ;) {
      const finer = { ...choice, nodes: 2 * choice.nodes - 1 };
      const change = await this.#distance(this.#single(finer), this.#single(choice));
      if (change <= allowed && this.#isPowder) return [choice, change];
      const error = extrapolated(change, change / previous);
      if (error <= allowed || finer.nodes >= MOST.nodes) return [finer, error];
      [choice, previous] = [finer, change];
    }
  }

  /** The number of tilts, and its error. If these runs only stand in for the true ones, the fewest that do. */
  async #directors(choice: Choice, allowed: number, standIn: boolean): Promise<[number, number]> {
    // The probes are the rule of two tilts.
    for (let [older, old] = [2, FEWEST_TILTS]; ;) {
      const tilts = moreTilts(old);
      const trials = [tilts, old, older > 2 ? older : 0].map((count) => this.trialOf({ ...choice, tilts: count }));
      const [response, ...earlier] = await this.trials.run(...trials);
      const [change, before] = this.trials.distances(response, ...earlier);
      const error = extrapolated(change, (change / before) ** ((tilts - old) / (old - older)));
      if (standIn && change + error <= allowed) return [old, change + error];
      if (error <= allowed || tilts >= MOST.tilts) return [tilts, error];
      [older, old] = [old, tilts];
    }
  }

  /** How far the spectrum in a basis set by hand is from that in a larger one. */
  async #fixedBasisError(choice: Choice): Promise<number> {
    const { evenL, oddL, M, K } = choice.limits;
    const reach = { L: Math.max(2, evenL, oddL + 1), M: Math.max(2, M), K: Math.max(2, K) };
    const { L, ...others } = grown(reach, INDICES, strideOf(this.measurement));
    const limits = limitsOf({ L, M: hasAxialMedium(this.measurement) ? L : others.M, K: others.K });
    return this.#distance(this.trialOf({ ...choice, limits }), this.trialOf(choice));
  }
}

/** The error left after a change, if errors fall geometrically by this ratio. It is never trusted to fall very fast. */
function extrapolated(change: number, ratio: number): number {
  return change * Math.min(1, Math.max(0.1, 2 * ratio || 0));
}
