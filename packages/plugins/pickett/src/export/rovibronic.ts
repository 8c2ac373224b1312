/** A model as the `system` of a `rovibronic` job. */
import { dipoleCode, parameterCode, type ParameterCode } from '../model/identifier.js';
import type { Spec } from '../model/model.js';
import { weightOf, type Molecule } from '../model/molecule.js';
import { aboutAxis, ACROSS, linearShares, topShares, type Actor, type Shares, type Top } from './constants.js';

type Kind = 'linear' | 'symmetric-top' | 'asymmetric-top';
type Entry = Readonly<Record<string, unknown>>;

const LAMBDAS = ['Sigma+', 'Pi', 'Delta', 'Phi'];

const inMegahertz = (constants: Shares): Entry =>
  Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, `${Number(value.toPrecision(15))} MHz`]));

/** The keys that give the spin weights, which all states share; nothing if `rovibronic` has no such weights. */
function weightKeys({ states: [state], isOblate }: Molecule, kind: Kind): Entry | undefined {
  const at = (k: number, odd: number): number => weightOf(state, isOblate, k, odd, 0);
  if (kind === 'linear') {
    const [symmetric, antisymmetric] = [at(state.kMin, 0), at(state.kMin, 1)];
    return symmetric === antisymmetric || state.kMin === 0 ? { weights: { symmetric, antisymmetric } } : undefined;
  }
  const [ee, eo, oe, oo] = [at(0, 0), at(Number(isOblate), 1), at(Number(!isOblate), 1), at(1, 0)];
  if (kind === 'asymmetric-top') return state.fold > 2 ? undefined : { weights: { ee, eo, oe, oo } };
  const isEven = [eo, oe, oo].every((weight) => weight === ee);
  return state.fold === 3 || (state.fold < 3 && isEven)
    ? { pointGroup: 'C3v', weights: { A1: ee, A2: at(0, 1), E: at(1, 0) + at(1, 1) } }
    : undefined;
}

/** What a parameter acts on, and the nucleus among them, from 0. */
function actorOf({ i1, i2 }: ParameterCode, hasSpin: boolean): { actor: Actor; nucleus: number } | undefined {
  const [low, high] = [Math.min(i1, i2), Math.max(i1, i2)];
  const nucleus = high - (hasSpin ? 2 : 1);
  if (high === 0) return { actor: 'rotor', nucleus: -1 };
  if (i1 === 0) return undefined;
  if (nucleus < 0) return { actor: low === 0 ? 'spin' : 'spin-spin', nucleus };
  if (low === 0 || low === high) return { actor: low === 0 ? 'nucleus' : 'quadrupole', nucleus };
  return hasSpin && low === 1 ? { actor: 'contact', nucleus } : undefined;
}

/** Between two states of an asymmetric top. In Ir and IIIl an operator of odd order has the other sign. */
function perturbationOf({ type, ksq, nsq, i1, i2, v1, v2 }: ParameterCode, value: number): Entry | undefined {
  const single = { 0: '', 20: 'a', 40: 'b', 60: 'c' }[type];
  const axes = single ?? ACROSS[type];
  if (axes === undefined || ksq + i1 + i2 > 0 || nsq > 6) return undefined;
  return {
    ...(axes && { op: [...axes].map((axis) => `N${axis}`).join(' ') }),
    bra: `v${Math.max(v1, v2)}`,
    ket: `v${Math.min(v1, v2)}`,
    ...inMegahertz({ value: [1, -1, 2][axes.length] * value }),
    ...(nsq > 0 && { nPower: 2 * nsq }),
  };
}

/** The states and their couplings, with the first spin as the electron's or as a nucleus. */
function hamiltonianOf({ molecule, identifiers, values, unit }: Spec, kind: Kind, hasSpin: boolean): Entry | undefined {
  const { states, isOblate } = molecule;
  const [{ spins }] = states;
  const [spin, nuclei] = hasSpin ? [spins[0], spins.slice(1)] : [0, spins];
  const codes = identifiers.map((digits) => parameterCode(digits, molecule));
  const top: Top = { isOblate, reduction: codes.some(({ type }) => type > 4 && type < 12) ? 'S' : 'A' };
  // By state: its own constants, then those of each nucleus.
  const sums = states.map(() => [0, ...nuclei].map((): Record<string, number> => ({})));
  const perturbations: Entry[] = [];
  for (const [line, code] of codes.entries()) {
    const value = values[line] * unit;
    const acting = actorOf(code, hasSpin);
    if (!acting || code.ns + code.fourier + code.euler > 0) return undefined;
    if (code.v1 !== code.v2) {
      const perturbation = kind === 'asymmetric-top' && perturbationOf(code, value);
      if (!perturbation) return undefined;
      perturbations.push(perturbation);
      continue;
    }
    for (const v of [...states.keys()].filter((own) => code.isEvery || own === code.v1)) {
      const term = { ...code, actor: acting.actor };
      const shares = kind === 'linear' ? linearShares(term, states[v].kMin, spin) : topShares(term, top);
      const own = sums[v].at(acting.nucleus + 1);
      if (!shares || !own) return undefined;
      for (const [name, share] of Object.entries(shares)) own[name] = (own[name] ?? 0) + share * value;
    }
  }
  const entries: Entry[] = [];
  for (const [v, all] of sums.entries()) {
    const turned = all.map((own) => (kind === 'symmetric-top' ? aboutAxis(own, isOblate) : own));
    if (!turned.every((own) => own !== undefined)) return undefined;
    const [constants, ...hyperfine] = turned.map(inMegahertz);
    entries.push({
      name: `v${v}`,
      ...(kind === 'linear' && { lambda: LAMBDAS[states[v].kMin] }),
      ...(hasSpin && { spin }),
      constants,
      ...(hyperfine.length > 0 && { hyperfine }),
    });
  }
  return {
    ...(kind === 'asymmetric-top' && { representation: isOblate ? 'IIIl' : 'Ir', reduction: top.reduction }),
    ...(nuclei.length > 0 && { nuclei: nuclei.map((own) => ({ spin: own })) }),
    states: entries,
    ...(perturbations.length > 0 && { perturbations }),
  };
}

function momentsOf({ molecule, dipoles, moments }: Spec, kind: Kind): Entry[] | undefined {
  const { states, isOblate } = molecule;
  const entries: Entry[] = [];
  for (const [line, digits] of dipoles.entries()) {
    const { type, spin, symmetry, v1, v2, isEvery } = dipoleCode(digits, molecule);
    if (type + spin > 0 || symmetry === 0) return undefined;
    if (kind !== 'asymmetric-top' && symmetry !== (isOblate ? 3 : 1)) return undefined;
    for (const [bra, ket] of isEvery ? states.map((_, v) => [v, v]) : [[v1, v2]])
      entries.push({
        bra: `v${bra}`,
        ket: `v${ket}`,
        ...(kind === 'asymmetric-top' ? { axis: ' abc'[symmetry] } : { component: 0 }),
        strength: `${moments[line]} D`,
      });
  }
  return entries;
}

const flow = (value: unknown): string =>
  JSON.stringify(value).replaceAll('"', '').replace(/[:,{]/g, '$& ').replaceAll('}', ' }');

/** YAML, if `rovibronic` has all the operators and the states are alike in their spins and weights. */
export function rovibronicSystem(spec: Spec): string | undefined {
  const { molecule } = spec;
  const { states, isSymmetric, isOblate } = molecule;
  const isLinear = !isOblate && states.every(({ kMin, kMax }) => kMin === kMax && kMax < LAMBDAS.length);
  const kind = isLinear ? 'linear' : isSymmetric ? 'symmetric-top' : 'asymmetric-top';
  const likeness = new Set(
    states.map(({ spins, axis, weights, kMin }) => JSON.stringify([spins, axis, weights, kMin])),
  );
  if (likeness.size > 1 || molecule.forbidden > 0 || molecule.diag < 0) return undefined;
  if (states.some(({ l, equivalent, kMin }) => l + equivalent > 0 || (kMin > 0 && !isLinear))) return undefined;
  const hasSpins = states[0].spins.length > 0;
  // An orbital momentum comes with an electron spin. Elsewhere the first spin is a nucleus if its operators allow it.
  const hamiltonian = (hasSpins ? (states[0].kMin > 0 ? [true, false] : [false, true]) : [false])
    .map((hasSpin) => hamiltonianOf(spec, kind, hasSpin))
    .find((found) => found);
  const [weights, moments] = [weightKeys(molecule, kind), momentsOf(spec, kind)];
  if (!hamiltonian || !weights || !moments) return undefined;
  const rows = Object.entries({ type: kind, ...weights, ...hamiltonian, moments }).flatMap(([key, value]) =>
    Array.isArray(value) && value.length > 0
      ? [`  ${key}:`, ...value.map((entry) => `    - ${flow(entry)}`)]
      : [`  ${key}: ${flow(value)}`],
  );
  return ['system:', ...rows, ''].join('\n');
}
