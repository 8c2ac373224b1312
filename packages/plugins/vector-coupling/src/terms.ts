/** The LS terms of open shells, by Slater's diagonal sum rule. */
import { JobError, quoted } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import { Fraction } from 'fraction.js';
import type { Shell } from './configuration.js';
import { factorsOf, integralsOf, sumOf, type Orbital } from './integrals.js';

export interface Term {
  readonly multiplicity: number;
  readonly L: number;
  readonly count: number;
  /** Of each of `integralsOf` the shells; the mean over the copies. */
  readonly coefficients: readonly Fraction[];
}

const LETTERS = 'SPDFGHIKLMNOQRTUVWXYZ';

export const termName = ({ multiplicity, L }: Term): string => `${multiplicity}${LETTERS[L] ?? `[${L}]`}`;

export type SpinOrbital = Orbital & { readonly twiceMs: number };

export function spinOrbitalsOf(shells: readonly Shell[]): SpinOrbital[] {
  return shells.flatMap(({ l }, shell) =>
    range(4 * l + 2).map((k) => ({ shell, l, m: (k >> 1) - l, twiceMs: k % 2 ? 1 : -1 })),
  );
}

/** Sums over the determinants of one M_L and M_S. */
interface Trace {
  readonly m: number;
  readonly twiceMs: number;
  /** Of the shell that is being filled. */
  readonly electrons: number;
  count: bigint;
  /** How many of them hold each spin-orbital. */
  readonly occupied: bigint[];
  /** The diagonal coefficients, times their denominators. */
  readonly sums: bigint[];
}

/** Adds one spin-orbital after another, so that no determinant is listed. */
function tracesOf(
  shells: readonly Shell[],
  pairs: readonly (readonly (readonly bigint[])[])[],
  width: number,
): Trace[] {
  const orbitals = spinOrbitalsOf(shells);
  let traces: Trace[] = [{ m: 0, twiceMs: 0, electrons: 0, count: 1n, occupied: [], sums: range(width).map(() => 0n) }];
  orbitals.forEach(({ shell, m, twiceMs }, q) => {
    const wanted = shells[shell].electrons;
    const room = orbitals.filter((other, p) => p > q && other.shell === shell).length;
    const links = pairs[q].flatMap((factors, p) =>
      factors.flatMap((factor, x) => (factor === 0n ? [] : [{ p, x, factor }])),
    );
    const next = new Map<string, Trace>();
    for (const trace of traces) {
      for (const added of [0, 1]) {
        const electrons = trace.electrons + added;
        if (electrons > wanted || electrons + room < wanted) continue;
        const sums = [...trace.sums];
        if (added) for (const { p, x, factor } of links) sums[x] += factor * trace.occupied[p];
        const occupied = [...trace.occupied, BigInt(added) * trace.count];
        const own = {
          m: trace.m + added * m,
          twiceMs: trace.twiceMs + added * twiceMs,
          electrons: room > 0 ? electrons : 0,
        };
        const key = Object.values(own).join();
        const earlier = next.get(key);
        if (!earlier) next.set(key, { ...own, count: trace.count, occupied, sums });
        else {
          earlier.count += trace.count;
          occupied.forEach((value, p) => (earlier.occupied[p] += value));
          sums.forEach((value, x) => (earlier.sums[x] += value));
        }
      }
    }
    traces = [...next.values()];
  });
  return traces;
}

/** By falling S, and then falling L. */
export function termsOf(shells: readonly Shell[]): Term[] {
  const [integrals, orbitals] = [integralsOf(shells), spinOrbitalsOf(shells)];
  const factors = orbitals.map((q, index) =>
    orbitals.slice(0, index).map((p) =>
      integrals.map((integral) => {
        const [j, k] = factorsOf(integral, p, q, 'complex');
        return p.twiceMs === q.twiceMs && k.n !== 0n ? j.sub(k) : j;
      }),
    ),
  );
  const denominators = integrals.map((_, x) =>
    factors.flat().reduce((common, own) => common * new Fraction(common, own[x].d).d, 1n),
  );
  const whole = factors.map((row) => row.map((own) => own.map(({ s, n, d }, x) => (s * n * denominators[x]) / d)));
  const traces = new Map(
    tracesOf(shells, whole, integrals.length).map((trace) => [`${trace.m} ${trace.twiceMs}`, trace]),
  );
  return [...traces.values()]
    .filter(({ m, twiceMs }) => m >= 0 && twiceMs >= 0)
    .flatMap(({ m, twiceMs }) => {
      const corners = [0, 1, 2, 3].map((k) => traces.get(`${m + (k & 1)} ${twiceMs + (k & 2)}`));
      const difference = (of: (trace: Trace) => bigint): bigint =>
        corners.reduce((sum, trace, k) => sum + (trace ? (k % 3 ? -1n : 1n) * of(trace) : 0n), 0n);
      const count = difference((trace) => trace.count);
      if (count === 0n) return [];
      const coefficients = denominators.map(
        (d, x) =>
          new Fraction(
            difference(({ sums }) => sums[x]),
            d * count,
          ),
      );
      return [{ multiplicity: twiceMs + 1, L: m, count: Number(count), coefficients }];
    })
    .sort((a, b) => b.multiplicity - a.multiplicity || b.L - a.L);
}

export interface TermChoice {
  readonly term?: string;
  readonly repeated: 'refuse' | 'average';
}

/** The coefficients of a term by its name. Refusals take a path below the key `term`. */
export function coefficientsOf(
  terms: readonly Term[],
  { term: given, repeated }: TermChoice,
  warn: (message: string) => void,
): readonly Fraction[] {
  const names = terms.map(termName);
  const name = given?.normalize('NFKC').replace(/[\s^]/g, '') ?? (terms.length === 1 ? names[0] : undefined);
  if (name === 'average') {
    const weights = terms.map(({ multiplicity, L, count }) => new Fraction(multiplicity * (2 * L + 1)).mul(count));
    return terms[0].coefficients.map((_, x) =>
      sumOf(terms.map((own, t) => own.coefficients[x].mul(weights[t]))).div(sumOf(weights)),
    );
  }
  const term = terms[names.indexOf(name ?? '')] as Term | undefined;
  if (!term) {
    const fault = name === undefined ? 'is missing' : `the configuration has no term ${quoted(given)}`;
    throw new JobError([], `${fault}; its terms are ${names.join(', ')}, or give average`);
  }
  if (term.count > 1 && repeated === 'refuse')
    throw new JobError(
      [],
      `${name} occurs ${term.count} times, so no one formula gives its energy; options.repeated: average takes their mean`,
    );
  if (term.count > 1)
    warn(`${name} occurs ${term.count} times; this is the mean of those copies, which is not a state`);
  return term.coefficients;
}
