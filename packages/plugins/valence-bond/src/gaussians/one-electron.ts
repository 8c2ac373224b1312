import type { Molecule } from '@spindrift/molecules';
import { range, realMatrix } from '@spindrift/numerics';
import type { Matrix } from '../algebra.js';
import { atomsOf, groupsOf, type Polynomial, type Shell } from './basis.js';
import { forEachProduct, ORDERS, POWERS, type Product } from './hermite.js';

/** Overlap, kinetic energy, x, y and z. */
const sums = new Float64Array(5);
const [overlaps, kinetics, positions] = range(3).map(() => new Float64Array(3));

function integrate(left: Polynomial, right: Polynomial, { a, b, centre, decay, axes }: Product): void {
  sums.fill(0);
  const volume = decay * (Math.PI / (a + b)) * Math.sqrt(Math.PI / (a + b));
  for (const u of left) {
    for (const v of right) {
      for (let axis = 0; axis < 3; axis++) {
        const e = axes[axis];
        const j = v[axis + 1];
        const at = (u[axis + 1] * POWERS + j) * ORDERS;
        overlaps[axis] = e[at];
        kinetics[axis] = b * (2 * j + 1) * e[at] - 2 * b * b * e[at + 2 * ORDERS];
        if (j > 1) kinetics[axis] -= 0.5 * j * (j - 1) * e[at - 2 * ORDERS];
        positions[axis] = e[at + 1] + centre[axis] * e[at];
      }
      for (let axis = 0; axis < 3; axis++) {
        const others = volume * u[0] * v[0] * overlaps[(axis + 1) % 3] * overlaps[(axis + 2) % 3];
        if (axis === 0) sums[0] += others * overlaps[0];
        sums[1] += others * kinetics[axis];
        sums[2 + axis] += others * positions[axis];
      }
    }
  }
}

/** Between two bases on one molecule. */
export function oneElectron(
  molecule: Molecule,
  rows: readonly Shell[],
  columns: readonly Shell[],
): { overlap: Matrix; kinetic: Matrix; position: Matrix[] } {
  const [height, width] = [atomsOf(rows).length, atomsOf(columns).length];
  const matrices = range(5).map(() => realMatrix(height, width));
  const columnGroups = groupsOf(columns);
  for (const first of groupsOf(rows)) {
    for (const second of columnGroups) {
      const centres = [molecule[first.atom].position, molecule[second.atom].position];
      forEachProduct([first, second], centres, 2, (product) => {
        for (let m = 0; m < first.components.length; m++) {
          for (let n = 0; n < second.components.length; n++) {
            integrate(first.components[m], second.components[n], product);
            for (const left of first.shells) {
              for (const right of second.shells) {
                const factor = (left.factors.get(product.a) ?? 0) * (right.factors.get(product.b) ?? 0);
                const at = (left.first + m) * width + right.first + n;
                for (let k = 0; factor && k < 5; k++) matrices[k].data[at] += factor * sums[k];
              }
            }
          }
        }
      });
    }
  }
  const [overlap, kinetic, ...position] = matrices;
  return { overlap, kinetic, position };
}
