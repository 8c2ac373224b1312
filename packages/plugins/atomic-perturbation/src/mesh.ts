/** The finite elements, whose widths grow geometrically from the nucleus. */
import { range, total } from '@spindrift/numerics';

export interface Mesh {
  readonly elements: number;
  readonly degree: number;
  /** In bohr. */
  readonly radius: number;
  /** The width of the first element. */
  readonly first: number;
}

export type MeshKeys = Partial<Omit<Mesh, 'first'>>;

/** Pair functions can afford a fine mesh; the three-electron function has the cube of its points. */
export type Fineness = 'fine' | 'coarse';

const FOR_LITHIUM = {
  fine: { elements: 12, degree: 10, radius: 40, first: 0.15 },
  coarse: { elements: 5, degree: 7, radius: 24, first: 0.6 },
};

/** The radius over the decay length of 2s that each mesh has for lithium. */
export const DECAY_LENGTHS = { fine: 24, coarse: 14 };

export const pointsOf = ({ elements, degree }: Mesh): number => elements * degree - 1;

/** `stretch` makes room for a diffuse 2s, and adds elements for it. */
export function meshOf(charge: number, fineness: Fineness, given: MeshKeys = {}, stretch = 1): Mesh {
  const usual = FOR_LITHIUM[fineness];
  const radius = usual.radius * Math.min((charge - 2) ** -0.8, 3 / charge) * stretch;
  const { elements = usual.elements + Math.round(Math.log2(stretch)), degree = usual.degree } = given;
  // The power that leads from one usual mesh to the other.
  const first = given.elements === undefined ? usual.first : 0.6 * (5 / elements) ** (Math.log(4) / Math.log(2.4));
  return { elements, degree, radius: given.radius ?? radius, first: first / charge };
}

export function edgesOf({ elements, radius, first }: Mesh): number[] {
  const widths = (ratio: number): number[] => range(elements).map((e) => first * ratio ** e);
  let [low, high] = [1, 1 + radius / first];
  for (let step = 0; step < 100; step++) {
    const middle = Math.sqrt(low * high);
    if (total(widths(middle)) < radius) low = middle;
    else high = middle;
  }
  const own = widths(low);
  return range(elements + 1).map((e) => (radius * total(own.slice(0, e))) / total(own));
}
