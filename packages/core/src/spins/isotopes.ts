import { ELEMENTS } from './isotope-table.js';

export interface Isotope {
  readonly element: string;
  readonly protons: number;
  readonly nucleons: number;
  /** Of the neutral atom, in u. */
  readonly mass: number;
  /** As a fraction. */
  readonly abundance: number;
  readonly spin: number;
  /** μ/(I·μ_N), with its sign. */
  readonly g: number;
  /** In m²; null where it has not been measured. */
  readonly quadrupoleMoment: number | null;
}

/** The known isotopes of an element, lightest first; none if the symbol is not an element's. */
export function isotopesOf(element: string): Isotope[] {
  if (!Object.hasOwn(ELEMENTS, element)) return [];
  const [protons, ...rows] = ELEMENTS[element];
  return rows.map(([nucleons, mass, abundance, spin, g, barn]) => {
    return {
      element,
      protons,
      nucleons,
      mass,
      abundance,
      spin,
      g,
      quadrupoleMoment: barn === null ? null : barn * 1e-28,
    };
  });
}

/** Looks up a name such as `14N`. */
export function isotope(name: string): Isotope | undefined {
  const match = /^([1-9]\d*)([A-Z][a-z]?)$/.exec(name);
  return match ? isotopesOf(match[2]).find(({ nucleons }) => nucleons === Number(match[1])) : undefined;
}
