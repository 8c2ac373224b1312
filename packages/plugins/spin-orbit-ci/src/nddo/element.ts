/** The parameters of one element, and what follows from them. */
import { range } from '@spindrift/numerics';
import { HARTREE, KCAL_PER_MOL } from '../units.js';
import { FREE_ATOMS, NAMES, PUBLISHED, type HamiltonianName } from './published.js';

export interface Element {
  readonly symbol: string;
  /** The principal quantum number. */
  readonly shell: number;
  /** The charge of the core. */
  readonly valence: number;
  /** s, or s, px, py, pz. */
  readonly orbitals: number;
  /** The products of two of them. */
  readonly products: number;
  /** By the names of `NAMES`. */
  readonly given: Readonly<Record<string, number>>;
  readonly gaussians: readonly { readonly height: number; readonly exponent: number; readonly centre: number }[];
  /** D1 and D2, in bohr. */
  readonly separations: readonly [number, number];
  /** ρ0, ρ1 and ρ2, in bohr. */
  readonly radii: readonly [number, number, number];
  /** The atom's heat of formation less its electronic energy, in eV. */
  readonly reference: number;
}

/** The ρ at which a multipole's repulsion with itself, which falls with ρ, is `energy` eV. */
function radiusFor(energy: number, repulsion: (rho: number) => number): number {
  let [low, high] = [1e-6, 1e6];
  for (let step = 0; step < 64; step++) {
    const middle = Math.sqrt(low * high);
    if (repulsion(middle) * HARTREE > energy) low = middle;
    else high = middle;
  }
  return low;
}

export function elementOf(
  hamiltonian: HamiltonianName,
  symbol: string,
  overrides: Readonly<Record<string, number>> = {},
): Element {
  const row = PUBLISHED[hamiltonian][symbol];
  const given = { ...Object.fromEntries(NAMES.map((name, k) => [name, row[k] ?? 0])), ...overrides };
  const { USS, UPP, ZS, ZP, GSS, GSP, GPP, GP2, HSP } = given;
  const [n, s, p, heat] = FREE_ATOMS[symbol];
  const hasP = n > 1;
  const d1 = hasP ? ((2 * n + 1) * (4 * ZS * ZP) ** (n + 0.5)) / (Math.sqrt(3) * (ZS + ZP) ** (2 * n + 2)) : 0;
  const d2 = hasP ? Math.sqrt(((2 * n + 1) * (2 * n + 2)) / 20) / ZP : 0;
  const dipole = (rho: number): number => (1 / rho - 1 / Math.sqrt(d1 * d1 + rho * rho)) / 4;
  const quadrupole = (rho: number): number =>
    (1 / rho - 2 / Math.sqrt(d2 * d2 + rho * rho) + 1 / Math.sqrt(2 * d2 * d2 + rho * rho)) / 8;
  const open = Math.min(p, 6 - p);
  const hund = (open * (open - 1)) / 4;
  const repulsion = (s - 1) * GSS + s * p * (GSP - HSP / 2) + ((p * (p - 1)) / 2 + hund) * GP2 - hund * GPP;
  return {
    symbol,
    shell: n,
    valence: s + p,
    orbitals: hasP ? 4 : 1,
    products: hasP ? 10 : 1,
    given,
    gaussians: range(1, 5)
      .map((k) => ({ height: given[`FN1${k}`], exponent: given[`FN2${k}`], centre: given[`FN3${k}`] }))
      .filter(({ height }) => height !== 0),
    separations: [d1, d2],
    radii: [HARTREE / (2 * GSS), radiusFor(HSP, dipole), radiusFor(Math.max((GPP - GP2) / 2, 0.1), quadrupole)],
    reference: heat / KCAL_PER_MOL - (s * USS + p * UPP + repulsion),
  };
}

/** The two orbitals of each product, in the order of `packedPair`. */
export const PRODUCTS = range(4).flatMap((p) => range(p + 1).map((q) => [p, q] as const));

/** (μν|λσ) on one atom, for two of `PRODUCTS`. */
export function oneCentre({ given }: Element, left: number, right: number): number {
  const [[p, q], [r, s]] = [PRODUCTS[left], PRODUCTS[right]];
  if (p !== q || r !== s) return left !== right ? 0 : q === 0 ? given.HSP : (given.GPP - given.GP2) / 2;
  if (p === r) return p === 0 ? given.GSS : given.GPP;
  return p * r === 0 ? given.GSP : given.GP2;
}
