/**
 * δ(ν_uv − ν) over the prisms between two slices of field. Each is cut into three tetrahedra in which ν_uv is linear
 * (Blöchl, Jepsen and Andersen 1994). The resonant surface in one of those is one or two triangles, and so tents.
 */
import { MOST_POINTS } from './element.js';
import type { Histogram } from './histogram.js';

/** The points of the lower slice, and from MOST_POINTS on those of the upper one. */
export const slices = {
  detunings: new Float64Array(2 * MOST_POINTS),
  amplitudes: new Float64Array(2 * MOST_POINTS),
  strains: new Float64Array(2 * MOST_POINTS),
};
const { detunings, amplitudes, strains } = slices;
const [under, over] = [new Int32Array(4), new Int32Array(4)];
/** Of the corners of the surface: the place on its edge, the field, the amplitude and the strain. */
const [places, fields, heights, widths] = Array.from({ length: 4 }, () => new Float64Array(4));
/** The two fields, and the square of the slope along the field in the tetrahedron at hand. */
const slab = new Float64Array(3);

function setCorner(corner: number, a: number, b: number): void {
  const t = (places[corner] = detunings[a] / (detunings[a] - detunings[b]));
  const from = slab[a < MOST_POINTS ? 0 : 1];
  fields[corner] = from + t * (slab[b < MOST_POINTS ? 0 : 1] - from);
  heights[corner] = amplitudes[a] + t * (amplitudes[b] - amplitudes[a]);
  widths[corner] = strains[a] + t * (strains[b] - strains[a]);
}

function addFacet(histogram: Histogram, i: number, j: number, k: number, density: number): void {
  const strain = (widths[i] + widths[j] + widths[k]) / (3 * slab[2]);
  histogram.leaningTent(
    fields[i],
    fields[j],
    fields[k],
    density * heights[i],
    density * heights[j],
    density * heights[k],
    strain,
  );
}

/** Its edge p–(p + MOST_POINTS) runs along the field. `volume` is that of the prism, three times its own. */
function addTetrahedron(histogram: Histogram, p: number, q: number, r: number, volume: number): void {
  let below = 0;
  let above = 0;
  for (let k = 0; k < 4; k++) {
    const corner = k === 0 ? p : k === 1 ? q : k === 2 ? r : p + MOST_POINTS;
    if (detunings[corner] < 0) under[below++] = corner;
    else over[above++] = corner;
  }
  if (below === 0 || above === 0) return;
  const slope = (detunings[p + MOST_POINTS] - detunings[p]) / (slab[1] - slab[0]);
  slab[2] = slope * slope;
  if (below === 2) {
    setCorner(0, under[0], over[0]);
    setCorner(1, under[0], over[1]);
    setCorner(2, under[1], over[1]);
    setCorner(3, under[1], over[0]);
    addFacet(histogram, 0, 1, 2, (volume * places[1] * (1 - places[2])) / (detunings[over[0]] - detunings[under[0]]));
    addFacet(histogram, 0, 2, 3, (volume * places[3] * (1 - places[0])) / (detunings[over[1]] - detunings[under[1]]));
  } else {
    const apex = below === 1 ? under[0] : over[0];
    const rest = below === 1 ? over : under;
    for (let k = 0; k < 3; k++) setCorner(k, apex, rest[k]);
    addFacet(histogram, 0, 1, 2, (volume * places[0] * places[1]) / Math.abs(detunings[rest[2]] - detunings[apex]));
  }
}

export function addPrisms(histogram: Histogram, triangles: Int32Array, from: number, to: number, weight: number): void {
  slab[0] = from;
  slab[1] = to;
  const volume = (3 * weight * (to - from)) / triangles.length;
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t];
    const b = triangles[t + 1];
    const c = triangles[t + 2];
    const isUnder = detunings[a] < 0;
    if (
      detunings[b] < 0 === isUnder &&
      detunings[c] < 0 === isUnder &&
      detunings[a + MOST_POINTS] < 0 === isUnder &&
      detunings[b + MOST_POINTS] < 0 === isUnder &&
      detunings[c + MOST_POINTS] < 0 === isUnder
    )
      continue;
    addTetrahedron(histogram, a, b, c, volume);
    addTetrahedron(histogram, b, c, a + MOST_POINTS, volume);
    addTetrahedron(histogram, c, a + MOST_POINTS, b + MOST_POINTS, volume);
  }
}
