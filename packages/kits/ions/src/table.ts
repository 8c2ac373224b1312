/** The ions that Chilton et al. (2013) name. Spin-orbit parameters are in cm⁻¹. */
import { hundTerm, stevensFactors } from './hund.js';

export interface Ion {
  readonly name: string;
  /** S, or J of a (J) ion. */
  readonly spin: number;
  readonly orbital: number;
  readonly orbitalFactor: number;
  readonly g: number;
  /** λ_j in cm⁻¹. */
  readonly lambda: readonly number[];
  /** θ₂, θ₄ and θ₆. */
  readonly theta: readonly number[];
  /** The true spin over the site's: g_J − 1 on a (J) ion. */
  readonly trueSpin: number;
}

/** Of each dⁿ: the free ion's S and L, and the ground term in each field, as 2S + 1 and its symbol. */
const D_SHELLS: Record<number, { spin: number; orbital: number; terms: Record<string, string> }> = {
  1: { spin: 0.5, orbital: 2, terms: { Oh: '2T2', Td: '2E' } },
  2: { spin: 1, orbital: 3, terms: { Oh: '3T1', Td: '3A' } },
  3: { spin: 1.5, orbital: 3, terms: { Oh: '4A', 'Td(w)': '4T1', 'Td(s)': '2E' } },
  4: { spin: 2, orbital: 2, terms: { 'Oh(w)': '5E', 'Td(w)': '5T2' } },
  5: { spin: 2.5, orbital: 0, terms: { 'Oh(w)': '6A', 'Oh(s)': '2T2', 'Td(w)': '6A' } },
  6: { spin: 2, orbital: 2, terms: { 'Oh(w)': '5T2', 'Td(w)': '5E' } },
  7: { spin: 1.5, orbital: 3, terms: { 'Oh(w)': '4T1', 'Oh(s)': '2E', Td: '4A' } },
  8: { spin: 1, orbital: 3, terms: { Oh: '3A', Td: '3T1' } },
  9: { spin: 0.5, orbital: 2, terms: { Oh: '2E', Td: '2T2' } },
};

/** The number of d electrons, and λ. */
// prettier-ignore
const D_IONS: Record<string, readonly [number, number]> = {
  'Ti(III)': [1, 155], 'Ti(II)': [2, 61.5], 'V(IV)': [1, 250], 'V(III)': [2, 105], 'V(II)': [3, 56.5],
  'Cr(III)': [3, 91.5], 'Cr(II)': [4, 57.5], 'Mn(VI)': [1, 540], 'Mn(IV)': [3, 138.5], 'Mn(III)': [4, 89],
  'Mn(II)': [5, -300], 'Fe(VI)': [2, 332.5], 'Fe(III)': [5, -460], 'Fe(II)': [6, -100], 'Co(III)': [6, -145],
  'Co(II)': [7, -171.5], 'Ni(III)': [7, -235], 'Ni(II)': [8, -315], 'Cu(II)': [9, -830],
};

/** The number of f electrons, and λ_j. */
// prettier-ignore
const LANTHANIDES: Record<string, readonly [number, number[]]> = {
  Ce: [1, [691]],
  Pr: [2, [421, -5.78]],
  Nd: [3, [326, -2.66, 0.0247]],
  Pm: [4, [269, -1.85, 0.00977, -0.00092]],
  Sm: [5, [241, -2.34, 0.0315, -0.000743, -0.0000883]],
  Eu: [6, [230, -3.28, 0.269, 0.000715, -0.00164, -0.000144]],
  Tb: [8, [-260, 0.997, 0.223, -0.0402, -0.00685, -0.000267]],
  Dy: [9, [-362, -2.73, -0.221, -0.00655, 0.00011]],
  Ho: [10, [-515, -7.83, -0.121, 0.00629]],
  Er: [11, [-572, -12.6, -1.85]],
  Tm: [12, [-684, -177]],
  Yb: [13, [-2957]],
};

function spinOnly(name: string, spin: number): Ion {
  return { name, spin, orbital: 0, orbitalFactor: 1, g: 2, lambda: [], theta: [1, 1, 1], trueSpin: 1 };
}

function transitionMetal(element: string, electrons: number, lambda: number): Ion[] {
  const { spin, orbital, terms } = D_SHELLS[electrons];
  const inField = Object.entries(terms).map(([field, term]): Ion => {
    const ion = spinOnly(element + field, (Number(term[0]) - 1) / 2);
    return term[1] === 'T' ? { ...ion, orbital: 1, orbitalFactor: term[2] === '1' ? -1.5 : -1, lambda: [lambda] } : ion;
  });
  const free = spinOnly(`${element}FI`, spin);
  return [
    ...inField,
    orbital > 0 ? { ...free, orbital, lambda: [lambda], theta: stevensFactors(2, electrons, 'term') } : free,
  ];
}

function lanthanide(element: string, electrons: number, lambda: number[]): Ion[] {
  const { S, L, J } = hundTerm(3, electrons);
  const term = { ...spinOnly(`${element}(LS)`, S), orbital: L, lambda, theta: stevensFactors(3, electrons, 'term') };
  if (J === 0) return [term];
  const theta = stevensFactors(3, electrons, 'multiplet');
  const g = 1.5 + (S * (S + 1) - L * (L + 1)) / (2 * J * (J + 1));
  return [{ ...spinOnly(`${element}(J)`, J), g, theta, trueSpin: g - 1 }, term];
}

export const IONS: readonly Ion[] = [
  spinOnly('Ee', 0.5),
  ...Object.entries(D_IONS).flatMap(([element, row]) => transitionMetal(element, ...row)),
  ...Object.entries(LANTHANIDES).flatMap(([element, row]) => lanthanide(element, ...row)),
  spinOnly('Gd(III)', 3.5),
];

/** By its name, in any case. */
export function ionNamed(name: string): Ion | undefined {
  const wanted = name.replace(/\s/g, '').toLowerCase();
  return IONS.find((ion) => ion.name.toLowerCase() === wanted);
}
