import { forEachEntry } from '../couplings.js';
import type { Plan } from '../plan.js';

/** The couplings as the class Model of the kernels describes them. */
export interface Planes {
  /** For each modulation. */
  readonly parts: readonly Float64Array[];
  /** The numbers in a plane. */
  readonly plane: number;
  readonly elements: number;
  readonly starts: readonly number[];
  readonly neighbours: readonly number[];
  readonly isDense: boolean;
  /** Reversing the order of the sites, which is inversion on most lattices, leaves J alone. */
  readonly isMirrored: boolean;
}

/** Below this, folding costs more than it saves. */
const LEAST_MIRRORED = 12;

function hasMirror(planes: Float64Array, sites: number, plane: number): boolean {
  for (let first = 0; first < 9 * plane; first += plane)
    for (let k = first, other = first + sites * sites - 1; k < other; k++, other--)
      if (Math.abs(planes[k] - planes[other]) > 1e-14 * Math.abs(planes[k])) return false;
  return true;
}

/** (J_ik ± J_ik′)/2 over half the sites, k′ being the image of k. A site that is its own image counts half. */
function fold(planes: Float64Array, sites: number, plane: number): void {
  const half = Math.ceil(sites / 2);
  for (let first = 0; first < 9 * plane; first += plane) {
    for (let i = 0; i < half; i++) {
      for (let k = 0, to = first + 9 * plane + i * half; k < half; k++, to++) {
        const [near, far] = [planes[first + i * sites + k], planes[first + (i + 1) * sites - 1 - k]];
        planes[to] = (near + far) / (2 * k + 1 === sites ? 4 : 2);
        planes[to + half * half] = (near - far) / 2;
      }
    }
  }
}

export function planesOf({ sites, couplings }: Pick<Plan, 'sites' | 'couplings'>): Planes {
  const plane = (sites + 1) * sites;
  const isCoupled = new Uint8Array(sites * sites);
  let elements = 0;
  const parts = couplings.map((coupling) => {
    const planes = new Float64Array(18 * plane);
    for (const { element, matrix } of 'blocks' in coupling ? coupling.blocks : []) {
      elements |= 1 << element;
      forEachEntry(matrix, (i, j, value) => {
        planes[element * plane + i * sites + j] = value;
        isCoupled[i * sites + j] = 1;
      });
    }
    return planes;
  });
  const [starts, neighbours]: number[][] = [[0], []];
  for (let i = 0; i < sites; i++) {
    for (let j = 0; j < sites; j++) if (isCoupled[i * sites + j]) neighbours.push(j);
    starts.push(neighbours.length);
  }
  const isDense = 2 * neighbours.length > sites ** 2;
  const isMirrored = isDense && sites >= LEAST_MIRRORED && parts.every((part) => hasMirror(part, sites, plane));
  if (isMirrored) for (const part of parts) fold(part, sites, plane);
  return {
    parts: parts.map((part) => part.subarray(0, (isMirrored ? 18 : 9) * plane)),
    plane,
    elements,
    starts,
    neighbours,
    isDense,
    isMirrored,
  };
}
