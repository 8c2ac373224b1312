/** The core's terms as classical energies. */
import {
  below,
  constants,
  forEachBond,
  JobError,
  placeTerm,
  readMatrix,
  tensorOf,
  unitScale,
  vectorOf,
  type Bonds,
  type Coupling,
  type Lattice,
  type Layout,
  type PlaceableTerm,
  type PrepareContext,
  type Tensor,
  type Vector,
} from '@spindrift/core';
import { siteCount, TERMS, type Bond, type Listed, type Model, type Term } from './model.js';

/** In rad/s. */
export const MEV = unitScale('meV', 'energy');
/** In meV/T. */
export const BOHR_MAGNETON = constants.bohrMagneton / constants.hbar / MEV;

const QUANTUM_TERMS = ['hyperfine', 'scalar', 'zero-field', 'quadrupole', 'stevens'];
const SELECTORS = ['between', 'pairs', 'matrix', 'shell', 'offset', 'sites', 'power', 'kac'];
/** A `power` term costs N² in each evaluation. */
const MOST_SITES_OF_POWER = 40_000;
/** Where a term of another plugin is counted. */
const TERM_OF_FORM = { linear: 'field', quadratic: 'anisotropy', bilinear: 'exchange' } as const;

type Classical = Extract<Coupling, { form: keyof typeof TERM_OF_FORM }>;
export type LatticeTerm = PlaceableTerm<{ images?: number | number[] }>;

export function dipolarOf({ constant, periodic }: Lattice, images: number | readonly number[] = 4): Model['dipolar'] {
  if (constant === undefined)
    throw new JobError([], 'dipolar needs the length that 1 stands for; give system.lattice.constant');
  if (typeof images !== 'number' && periodic.includes(true, images.length))
    throw new JobError(['images'], 'needs one number, or one for each direction');
  return {
    strength: (constants.vacuumPermeability * constants.bohrMagneton * BOHR_MAGNETON) / (4 * Math.PI * constant ** 3),
    images: vectorOf((d) => (!periodic[d] ? 0 : typeof images === 'number' ? images : images[d])),
  };
}

/** Collects the couplings of a lattice. */
export class ModelBuilder {
  readonly #bonds: Bond[] = [];
  readonly #lists = new Map<string, Pick<Listed, 'term' | 'form'> & { sites: number[]; values: number[] }>();
  #field: Vector = [0, 0, 0];
  dipolar: Model['dipolar'];

  constructor(
    readonly lattice: Lattice,
    readonly moments: readonly number[],
  ) {}

  repeat(term: Term, bonds: Bonds, tensor: Tensor): void {
    const { from, to, offset, isHalved } = bonds;
    if (isHalved) forEachBond(this.lattice, bonds, (i, j) => this.list(term, [i, j], tensor.flat()));
    else this.#bonds.push({ term, from, to, offset, tensor });
  }

  onEverySite(term: Term, tensor: Tensor): void {
    this.lattice.basis.forEach((_, b) => this.#bonds.push({ term, from: b, to: b, offset: [0, 0, 0], tensor }));
  }

  addField(h: Vector): void {
    this.#field = vectorOf((axis) => this.#field[axis] + h[axis]);
  }

  list(term: Term, sites: readonly number[], values: readonly number[]): void {
    const form = sites.length === 1 ? 'field' : 'pair';
    const list = this.#lists.get(term + form) ?? { term, form, sites: [], values: [] };
    this.#lists.set(term + form, list);
    list.sites.push(...sites);
    list.values.push(...values);
  }

  build(): Model {
    const { lattice, moments, dipolar } = this;
    const listed = Array.from(this.#lists.values(), (list) => ({
      ...list,
      sites: Int32Array.from(list.sites),
      values: Float64Array.from(list.values),
    }));
    return { lattice, moments, fields: moments.map(() => this.#field), bonds: this.#bonds, listed, dipolar };
  }
}

function classical(coupling: Coupling): Classical {
  if (coupling.form === 'operator' || coupling.form === 'zeeman')
    throw new JobError(['kind'], `oso-lbfgs cannot treat ${coupling.kind}, which has no classical form`);
  return coupling;
}

export async function addTerms(
  builder: ModelBuilder,
  terms: readonly LatticeTerm[],
  layout: Layout,
  context: PrepareContext,
): Promise<void> {
  for (const [index, term] of terms.entries())
    await below(['system', 'terms', index], () => addTerm(builder, term, layout, context));
}

async function addTerm(builder: ModelBuilder, term: LatticeTerm, layout: Layout, context: PrepareContext) {
  const { definition, keys, isPairTerm } = term;
  const { lattice, moments } = builder;
  if (QUANTUM_TERMS.includes(definition.kind))
    throw new JobError(['kind'], `oso-lbfgs cannot treat ${definition.kind}; it takes ${TERMS.slice(0, 5).join(', ')}`);
  const isDipolar = definition.kind === 'dipolar';
  if (isDipolar && layout.units === 'natural') throw new JobError(['kind'], 'dipolar needs laboratory units');
  if (isDipolar && SELECTORS.every((key) => keys[key] === undefined)) {
    if (builder.dipolar) throw new JobError(['kind'], 'dipolar is given twice');
    builder.dipolar = dipolarOf(lattice, keys.images);
    return;
  }
  if (keys.images !== undefined) throw new JobError(['images'], 'is for the sum over all pairs; leave it out');
  if (keys.power !== undefined && siteCount(lattice) > MOST_SITES_OF_POWER)
    throw new JobError(['power'], `couples every pair, and takes at most ${MOST_SITES_OF_POWER} sites; use shells`);

  // A term that is the same everywhere is placed on one site, which stands for all.
  const isUniform = !isPairTerm && keys.site === undefined && keys.weights === undefined;
  const around = { warn: context.warn, readMatrix: (path: string) => readMatrix(path, context) };
  const { couplings, repeated } = await placeTerm(term, isUniform ? { ...layout, count: 1 } : layout, around);

  const unit = layout.units === 'natural' ? 1 : MEV;
  // The core's dipoles are free electrons.
  const moment = (site: number): number => (isDipolar ? moments[site % moments.length] / constants.electronG : 1);
  const scaled = (tensor: Tensor, i: number, j: number): Tensor =>
    tensorOf((row, column) => (tensor[row][column] * moment(i) * moment(j)) / unit);
  const termOf = ({ kind, form }: Classical): Term => TERMS.find((name) => name === kind) ?? TERM_OF_FORM[form];

  for (const coupling of couplings.map(classical)) {
    const [i, j = i] = coupling.sites;
    if (coupling.form === 'linear') {
      const h = vectorOf((axis) => coupling.vector[axis] / unit);
      if (isUniform) builder.addField(h);
      else builder.list(termOf(coupling), [i], h);
    } else if (isUniform) builder.onEverySite(termOf(coupling), scaled(coupling.tensor, i, j));
    else builder.list(termOf(coupling), [i, j], scaled(coupling.tensor, i, j).flat());
  }
  for (const { bonds, coupling: given } of repeated) {
    const coupling = classical(given);
    if (coupling.form !== 'bilinear' || coupling.sites[0] !== 0)
      throw new JobError(['kind'], `oso-lbfgs cannot treat ${given.kind}, which is no tensor from one site to another`);
    builder.repeat(termOf(coupling), bonds, scaled(coupling.tensor, bonds.from, bonds.to));
  }
}
