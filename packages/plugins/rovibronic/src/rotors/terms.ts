/** H as a sum of values times operators. Keys are `<state> <name>`, `<state> <name> <nucleus>` and `perturbation <i>`. */
import { REPRESENTATIONS, type Constants, type Model, type Terms } from '../model/model.js';

export const TENSORS = [
  ['Taa', 'Tbb', 'Tcc'],
  ['chiAA', 'chiBB', 'chiCC'],
];

/** The three diagonal elements of a traceless tensor. Those left out share what makes the trace zero. */
export function diagonalOf(constants: Constants, names: readonly string[]): number[] {
  const given = names.filter((name) => name in constants);
  const trace = given.reduce((sum, name) => sum + constants[name], 0);
  return names.map((name) => constants[name] ?? -trace / (3 - given.length));
}

function ofTop({ type, representation }: Model, constants: Constants): Constants {
  const { A = 0, B = 0, C = 0, BBar = 0, BDelta = 0, zeta = 0, ...rest } = constants;
  if (type === 'symmetric-top') return { ...rest, N2: B, Nz2: C - B, zeta: -2 * C * zeta };
  const [x, y, z] = [...REPRESENTATIONS[representation]].map((axis) => [A, B, C]['abc'.indexOf(axis)]);
  // BDelta is the larger constant less the smaller one, as B − C in Ir and Il.
  const side = REPRESENTATIONS[representation][0] < REPRESENTATIONS[representation][1] ? 1 : -1;
  const mean = BBar + (x + y) / 2;
  return { ...rest, N2: mean, Nz2: z - mean, asymmetry: side * BDelta + x - y };
}

function ofNucleus({ type }: Model, constants: Constants): Constants {
  if (type === 'linear') return constants;
  const values = { ...constants };
  for (const names of TENSORS) {
    const diagonal = diagonalOf(constants, names);
    const [a, b, c] = diagonal;
    // Only the axial part of a symmetric top's tensor keeps its symmetry.
    for (const [i, name] of names.entries())
      values[name] = (type === 'symmetric-top' ? [0, 0, c - (a + b) / 2] : diagonal)[i];
  }
  return values;
}

export function termsOf(model: Model): Terms {
  const terms = new Map<string, number>();
  const add = (key: string, value: number): unknown => value !== 0 && terms.set(key, value);
  for (const [s, { constants, hyperfine }] of model.states.entries()) {
    for (const [name, value] of Object.entries(model.type === 'linear' ? constants : ofTop(model, constants)))
      add(`${s} ${name}`, value);
    for (const [n, own] of hyperfine.entries())
      for (const [name, value] of Object.entries(ofNucleus(model, own))) add(`${s} ${name} ${n}`, value);
  }
  for (const [i, { value }] of model.perturbations.entries()) add(`perturbation ${i}`, value);
  return terms;
}

export function termsBetween(from: Terms, to: Terms): Terms {
  const keys = new Set([...from.keys(), ...to.keys()]);
  const changes = [...keys].map((key) => [key, (to.get(key) ?? 0) - (from.get(key) ?? 0)] as const);
  return new Map(changes.filter(([, change]) => change !== 0));
}
