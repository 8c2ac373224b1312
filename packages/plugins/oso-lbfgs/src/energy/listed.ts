import type { Listed } from '../model/model.js';
import type { Planes } from './planes.js';

/** Adds the gradient of couplings that do not repeat. Gives the energy of fields, which is e·g and not e·g/2. */
export function addListed({ form, sites, values }: Listed, planes: Planes, e: Float64Array, g: Float64Array): number {
  const { stride } = planes;
  let energy = 0;
  if (form === 'field') {
    for (let n = 0; n < sites.length; n++) {
      for (let axis = 0, at = planes.placeOf(sites[n]); axis < 3; axis++, at += stride) {
        g[at] += values[3 * n + axis];
        energy += values[3 * n + axis] * e[at];
      }
    }
    return energy;
  }
  for (let n = 0, at = 0; n < sites.length; n += 2) {
    const i = planes.placeOf(sites[n]);
    const j = planes.placeOf(sites[n + 1]);
    for (let row = 0; row < 3 * stride; row += stride) {
      for (let column = 0; column < 3 * stride; column += stride, at++) {
        g[i + row] += values[at] * e[j + column];
        g[j + column] += values[at] * e[i + row];
      }
    }
  }
  return 0;
}
