import type { KernelContext } from '@spindrift/core';
import type { Workspace } from '@spindrift/numerics';
import { SelfConsistent } from '../itinerant/self-consistent.js';
import { linksOf, partOf, stretchOf, TERMS, type Model } from '../model/model.js';
import { Dipolar } from './dipolar.js';
import { addListed } from './listed.js';
import { Planes } from './planes.js';
import { Stencil, type Evaluation } from './stencil.js';

/** A system in one state. `spins` has three numbers for each site. */
export interface Sample {
  readonly model: Model;
  readonly spins: Float64Array;
  readonly pinned: readonly number[];
}

interface Wanted {
  /** For the slope. */
  readonly direction?: Float64Array;
  /** Gets ∂E/∂e. */
  readonly gradient?: Float64Array;
  /** Of a band: each has itinerant moments of its own. */
  readonly image?: number;
  /** The torque of the state before, which sets how well those are solved for. */
  readonly torqueBefore?: number;
}

/** At least the length of the gradient on any site, without the dipolar and itinerant parts. */
export function fieldBound(model: Model): number {
  const bounds = model.fields.map((h) => Math.hypot(...h));
  for (const { from, tensor } of linksOf(model)) bounds[from] += stretchOf(tensor);
  const listed = new Map<number, number>();
  for (const { sites, values, form } of model.listed) {
    sites.forEach((site, n) => {
      const own =
        form === 'field' ? values.subarray(3 * n, 3 * n + 3) : values.subarray(9 * (n >> 1), 9 * (n >> 1) + 9);
      listed.set(site, (listed.get(site) ?? 0) + Math.hypot(...own));
    });
  }
  return Math.max(...bounds) + [...listed.values()].reduce((most, bound) => Math.max(most, bound), 0);
}

/** The energy of a model and its torques t = e × ∂E/∂e, which are its gradient with respect to rotations. */
export class Landscape {
  readonly model: Model;
  readonly planes: Planes;
  /** 0 on pinned sites and 1 on the others, if any is pinned. */
  readonly free?: Float64Array;
  /** About the largest effective field that any state can have. */
  readonly scale: number;
  readonly itinerant?: SelfConsistent;
  readonly #stencil: Stencil;
  readonly #dipolar?: Dipolar;

  constructor(
    { model, spins, pinned }: Sample,
    { team, linearAlgebra }: KernelContext,
    workspace: Workspace,
    images = 1,
  ) {
    this.model = model;
    const planes = (this.planes = new Planes(model.lattice, team, workspace));
    this.#stencil = new Stencil(model, planes);
    this.#dipolar = model.dipolar && new Dipolar(model, model.dipolar, planes);
    this.itinerant = model.itinerant && new SelfConsistent(model.itinerant, planes, spins, images, linearAlgebra);
    this.scale = fieldBound(model) + (this.#dipolar?.bound ?? 0) + (this.itinerant?.bound ?? 0) || 1;
    if (pinned.length === 0) return;
    this.free = workspace.float64(planes.stride).fill(1);
    for (const site of pinned) this.free[planes.placeOf(site)] = 0;
  }

  /** A pinned spin has no torque. */
  evaluate(
    spins: Float64Array,
    torque: Float64Array,
    { direction, gradient = torque, image = 0, torqueBefore = 0 }: Wanted = {},
  ): Evaluation {
    const { itinerant } = this;
    const isBegun = this.#begin(spins, gradient);
    let more = 0;
    for (const listed of this.model.listed) more += addListed(listed, this.planes, spins, gradient) / 2;
    if (itinerant) more += itinerant.add(spins, gradient, image, itinerant.tolerance(torqueBefore));
    const { energy, maxTorque, slope } = this.#stencil.evaluate(spins, gradient, isBegun, torque, direction, this.free);
    return { energy: energy + more, maxTorque, slope };
  }

  /** Energies that differ by less than this are equal, as far as rounding and self-consistency can tell. */
  noise({ energy, maxTorque }: Pick<Evaluation, 'energy' | 'maxTorque'>): number {
    return 1e-14 * (Math.abs(energy) + this.scale * this.planes.sites) + (this.itinerant?.noise(maxTorque) ?? 0);
  }

  /** ∂E/∂e of a model that is all stencil. */
  localGradient(spins: Float64Array, into: Float64Array): void {
    this.#stencil.gradient(spins, into, false, true);
  }

  /** (∂²E/∂e∂e)·v of a classical model. */
  respond(v: Float64Array, into: Float64Array): void {
    const isBegun = this.#begin(v, into);
    for (const listed of this.model.listed) if (listed.form === 'pair') addListed(listed, this.planes, v, into);
    this.#stencil.gradient(v, into, isBegun, false);
  }

  /** In the order of `TERMS`, for a state of this total energy. `scratch` is overwritten. */
  energyTerms(spins: Float64Array, total: number, scratch: Float64Array): number[] {
    const terms = TERMS.slice(0, -1).map((term) => {
      const part = partOf(this.model, term);
      const dipolar = term === 'dipolar' ? this.#dipolar : undefined;
      if (!dipolar && term !== 'field' && part.bonds.length + part.listed.length === 0) return 0;
      scratch.fill(0);
      let energy = 0;
      dipolar?.gradient(spins, scratch);
      for (const listed of part.listed) energy += addListed(listed, this.planes, spins, scratch) / 2;
      return energy + new Stencil(part, this.planes).evaluate(spins, scratch, true, scratch).energy;
    });
    return [...terms, this.itinerant ? terms.reduce((rest, energy) => rest - energy, total) : 0];
  }

  /** Starts a gradient with its dipolar part, unless the stencil is all there is. */
  #begin(spins: Float64Array, gradient: Float64Array): boolean {
    if (this.#dipolar) this.#dipolar.gradient(spins, gradient);
    else if (this.itinerant || this.model.listed.length > 0) gradient.fill(0);
    else return false;
    return true;
  }
}
