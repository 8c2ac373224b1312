/** Contracted Gaussians, each normalised, in the order and with the signs of Molden. */
import { binomial } from '@spindrift/fermions';
import type { Contraction } from '@spindrift/formats';
import type { Molecule } from '@spindrift/molecules';
import { range } from '@spindrift/numerics';

export interface Shell extends Contraction {
  /** Its place in the molecule. */
  readonly atom: number;
}

export const LETTERS = 'spdfg';
export const HIGHEST_L = LETTERS.length - 1;

/** A polynomial, as terms of a factor and the powers of x, y and z. */
export type Polynomial = readonly (readonly [factor: number, x: number, y: number, z: number])[];

const CARTESIANS = [
  '',
  'x y z',
  'xx yy zz xy xz yz',
  'xxx yyy zzz xyy xxy xxz xzz yzz yyz xyz',
  'xxxx yyyy zzzz xxxy xxxz yyyx yyyz zzzx zzzy xxyy xxzz yyzz xxyz yyxz zzxy',
].map((names) => names.split(' '));

/** (n − 1)!! for even n, the n-th moment of a unit Gaussian; 0 for odd n. */
export const moment = (n: number): number => (n < 2 ? 1 - n : (n - 1) * moment(n - 2));

/** The real solid harmonic, up to a positive factor (Helgaker, Jørgensen and Olsen 2000, Eq. 6.4.47). */
function solidHarmonic(l: number, m: number): Polynomial {
  const size = Math.abs(m);
  const terms: Polynomial[number][] = [];
  for (let t = 0; 2 * t <= l - size; t++) {
    for (let u = 0; u <= t; u++) {
      for (let w = m < 0 ? 1 : 0; w <= size; w += 2) {
        const factor = binomial(l, t) * binomial(l - t, size + t) * binomial(t, u) * binomial(size, w);
        terms.push([((-1) ** (t + (w >> 1)) * factor) / 4 ** t, 2 * (t - u) + size - w, 2 * u + w, l - 2 * t - size]);
      }
    }
  }
  return terms;
}

/** The angular parts of a shell, scaled to the norm of one with the moments of a unit Gaussian. */
export function componentsOf({ l, isCartesian }: Contraction): { name: string; terms: Polynomial }[] {
  const power = (name: string, axis: string): number => name.split(axis).length - 1;
  const components =
    isCartesian || l < 2
      ? CARTESIANS[l].map((name) => ({
          name,
          terms: [[1, power(name, 'x'), power(name, 'y'), power(name, 'z')]] as const,
        }))
      : range(2 * l + 1)
          .map((k) => (k % 2 ? (k + 1) / 2 : -k / 2))
          .map((m) => ({ name: m > 0 ? `+${m}` : `${m}`, terms: solidHarmonic(l, m) }));
  return components.map(({ name, terms }) => {
    let norm = 0;
    for (const a of terms)
      for (const b of terms) norm += a[0] * b[0] * moment(a[1] + b[1]) * moment(a[2] + b[2]) * moment(a[3] + b[3]);
    return { name, terms: terms.map(([factor, x, y, z]) => [factor / Math.sqrt(norm), x, y, z] as const) };
  });
}

export const sizeOf = ({ l, isCartesian }: Contraction): number => (isCartesian ? ((l + 1) * (l + 2)) / 2 : 2 * l + 1);

/** The atom of each function. */
export const atomsOf = (shells: readonly Shell[]): number[] =>
  shells.flatMap((shell) => range(sizeOf(shell)).map(() => shell.atom));

/** As `C1 2px`: the shells of one atom and l are numbered from l + 1. */
export function labelsOf(shells: readonly Shell[], molecule: Molecule): string[] {
  return shells.flatMap((shell, s) => {
    const { atom, l } = shell;
    const n = l + shells.filter((other, k) => k <= s && other.atom === atom && other.l === l).length;
    return componentsOf(shell).map(({ name }) => `${molecule[atom].name} ${n}${LETTERS[l]}${name}`);
  });
}

/** The norm of a contraction of normalised primitives. */
export function normOf({ l, exponents, coefficients }: Contraction): number {
  let sum = 0;
  for (const [i, a] of exponents.entries())
    for (const [j, b] of exponents.entries())
      sum += coefficients[i] * coefficients[j] * ((2 * Math.sqrt(a * b)) / (a + b)) ** (l + 1.5);
  return Math.sqrt(sum);
}

/** All shells of one atom and l, which share the work on their primitives. */
export interface Group {
  readonly atom: number;
  readonly l: number;
  readonly components: readonly Polynomial[];
  readonly exponents: number[];
  /** For each shell: its first function, and the factor of each bare primitive. */
  readonly shells: { readonly first: number; readonly factors: Map<number, number> }[];
}

export function groupsOf(shells: readonly Shell[]): Group[] {
  const groups = new Map<string, Group>();
  let first = 0;
  for (const shell of shells) {
    const { atom, l } = shell;
    const key = `${atom} ${l} ${sizeOf(shell)}`;
    const group = groups.get(key) ?? {
      atom,
      l,
      components: componentsOf(shell).map(({ terms }) => terms),
      exponents: [],
      shells: [],
    };
    const [factors, norm] = [new Map<number, number>(), normOf(shell)];
    shell.exponents.forEach((a, i) => {
      if (shell.coefficients[i] === 0) return;
      if (!group.exponents.includes(a)) group.exponents.push(a);
      const factor = (shell.coefficients[i] / norm) * ((2 * a) / Math.PI) ** 0.75 * (4 * a) ** (l / 2);
      factors.set(a, (factors.get(a) ?? 0) + factor);
    });
    group.shells.push({ first, factors });
    groups.set(key, group);
    first += sizeOf(shell);
  }
  return [...groups.values()];
}
