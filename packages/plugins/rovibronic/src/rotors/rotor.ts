/** The bases and operator matrices of a molecule. They depend on no constant, so a fit builds each once. */
import { minusOneTo } from '@spindrift/rotor';
import { leastF, statesIn, type Model, type Terms } from '../model/model.js';
import { NUCLEAR_MAGNETON } from '../units.js';
import { scaled, spinVector, sum } from './algebra.js';
import { asymmetricFamily } from './asymmetric-top.js';
import { pathsOf } from './coupling.js';
import { Entries, type Combination } from './entries.js';
import type { Family } from './family.js';
import { linearFamily } from './linear.js';
import { Shell } from './shell.js';
import { symmetricFamily } from './symmetric-top.js';

const FAMILIES = { linear: linearFamily, 'symmetric-top': symmetricFamily, 'asymmetric-top': asymmetricFamily };
/** Entries and functions that a rotor keeps, at about 60 bytes each. */
const MOST_KEPT = 1e6;
const MOST_ROTORS = 4;
const NOTHING = new Entries();

export class Rotor {
  readonly family: Family;
  readonly #model: Model;
  readonly #partners: number[];
  readonly #terms = new Map<string, ReturnType<Family['perturbation']>>();
  readonly #shells = new Map<string, Shell>();
  readonly #matrices = new Map<string, Entries>();
  #kept = 0;

  constructor(model: Model) {
    this.#model = model;
    this.family = FAMILIES[model.type](model);
    this.#partners = this.family.symmetries.map((_, i) => this.family.partnerOf(i));
  }

  #keep<T>(store: Map<string, T>, key: string, value: T, size: number): T {
    if ((this.#kept += size + 5) > MOST_KEPT) {
      this.#shells.clear();
      this.#matrices.clear();
      this.#kept = size;
    }
    store.set(key, value);
    return value;
  }

  /** It is empty for an F that the manifold cannot have. */
  shell(manifold: number, f: number): Shell {
    const [key, model] = [`${manifold} ${f}`, this.#model];
    const known = this.#shells.get(key);
    if (known) return known;
    const paths = f >= 0 && f % 1 === leastF(model, manifold) ? pathsOf(model, statesIn(model, manifold), f) : [];
    const functions = paths.flatMap((path) => this.family.functionsOf(path)).filter(({ weight }) => weight > 0);
    return this.#keep(this.#shells, key, new Shell(model, manifold, f, paths, functions), 3 * functions.length);
  }

  #term(key: string): ReturnType<Family['perturbation']> {
    let term = this.#terms.get(key);
    if (term) return term;
    const [owner, name, nucleus] = key.split(' ');
    const from = Number(owner);
    term =
      owner === 'perturbation'
        ? this.family.perturbation(this.#model.perturbations[Number(name)])
        : { from, operator: this.family.term(from, name, nucleus === undefined ? undefined : Number(nucleus)) };
    this.#terms.set(key, term);
    return term;
  }

  manifoldOf(key: string): number {
    return this.#model.states[this.#term(key).from].manifold;
  }

  operator(shell: Shell, key: string): Entries {
    if (this.manifoldOf(key) !== shell.manifold) return NOTHING;
    const place = `${shell.f} ${key}`;
    const known = this.#matrices.get(place);
    if (known) return known;
    const { from, operator } = this.#term(key);
    let matrix = shell.matrixOf(operator, shell, from);
    if (key.startsWith('perturbation')) {
      const { bra, ket } = this.#model.perturbations[Number(key.split(' ')[1])];
      const share = bra === ket ? 0.5 : 1;
      matrix = new Entries().include(matrix, share).include(matrix.adjoint(), share);
    }
    return this.#keep(this.#matrices, place, matrix, matrix.length);
  }

  hamiltonian(shell: Shell, terms: Terms): Combination {
    return [...terms]
      .map(([key, value]) => [this.operator(shell, key), value] as const)
      .filter(([{ length }]) => length > 0);
  }

  /** The reduced elements of a moment of unit strength, in both directions. */
  tensor(to: Shell, from: Shell, index: number): Entries {
    const moment = this.#model.moments[index];
    const [bra, ket] = [moment.bra, moment.ket].map((state) => this.#model.states[state].manifold);
    const isForward = to.manifold === bra && from.manifold === ket;
    const isBackward = to.manifold === ket && from.manifold === bra && moment.bra !== moment.ket;
    if (!(isForward || isBackward) || Math.abs(to.f - from.f) > moment.rank) return NOTHING;
    const place = `${to.manifold} ${to.f} ${from.f} moment ${index}`;
    const known = this.#matrices.get(place);
    if (known) return known;
    const partners = (moment.rank + Number(moment.isMagnetic)) % 2 === 1 ? this.#partners : undefined;
    const between = (a: Shell, b: Shell): Entries =>
      a.matrixOf(this.family.moment(moment)(a.paths), b, moment.ket, partners);
    const matrix = isForward ? between(to, from) : new Entries();
    if (isBackward) matrix.include(between(from, to).adjoint(), minusOneTo(to.f - from.f));
    return this.#keep(this.#matrices, place, matrix, matrix.length);
  }

  /** The reduced elements of the magnetic moment, in μB, with the g factors of `model`. */
  magneticMoment(to: Shell, from: Shell, model: Model): Entries {
    const nuclear = model.nuclei.map(({ g }, i) => scaled(g * NUCLEAR_MAGNETON, spinVector(i)(to.paths)));
    const matrix = new Entries();
    for (const state of statesIn(model, from.manifold)) {
      const own = this.family.magneticMoment(model.states[state], state)(to.paths);
      matrix.include(to.matrixOf(sum(own, ...nuclear), from, state), 1);
    }
    return matrix;
  }
}

const VALUES = new Set(['constants', 'hyperfine', 'value', 'strength', 'gL', 'gS', 'gr', 'g', 'width']);
const rotors = new Map<string, Rotor>();

/** Models with the same text share their operators. */
export const structureOf = (model: Model): string =>
  JSON.stringify(model, (key, value: unknown) => (VALUES.has(key) ? undefined : value));

export function rotorOf(model: Model): Rotor {
  const key = structureOf(model);
  const rotor = rotors.get(key) ?? new Rotor(model);
  rotors.delete(key);
  rotors.set(key, rotor);
  if (rotors.size > MOST_ROTORS) rotors.delete([...rotors.keys()][0]);
  return rotor;
}
