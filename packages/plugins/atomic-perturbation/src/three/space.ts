/** The three-electron function in products of the orbitals of h0, where H0 is diagonal. W is applied on the grid. */
import { addMultiple, inner, joined, range, realMatrix, type Team, type Workspace } from '@spindrift/numerics';
import { applied, square, transposed } from '../arrays.js';
import type { ZerothOrder } from '../zeroth-order.js';
import { keptChannels, scaleOf } from './channels.js';
import { repulsionOf } from './repulsion.js';

export interface ThreeElectrons {
  /** Ψ0 and E_0. */
  readonly reference: Float64Array;
  readonly energy: number;
  /** W·x */
  perturbed(this: void, x: Float64Array, into?: Float64Array): Float64Array;
  /** Adds (H0 − E_0)·x. */
  addExcitation(this: void, into: Float64Array, x: Float64Array): Float64Array;
  /** Makes x into (E_0 − H0)⁻¹·x, antisymmetric and without Ψ0. Rounding would otherwise feed the state 1s³. */
  resolve(this: void, x: Float64Array): Float64Array;
  /** x with one electron at the nucleus, for `contactBetween`. */
  atNucleus(this: void, x: Float64Array): Contact;
}

export type Contact = readonly [alpha: Float64Array, beta: Float64Array];

/** 4π⟨x|δ₁ + δ₂ − δ₃|y⟩ */
export const contactBetween = (x: Contact, y: Contact): number => inner(x[0], y[0]) - inner(x[1], y[1]);

const BOTH = { a: 'transpose', b: 'transpose' } as const;

export function threeElectrons(zeroth: ZerothOrder, maxL: number, team: Team, workspace: Workspace): ThreeElectrons {
  const { grid, linearAlgebra: la } = zeroth;
  const [n, channels] = [grid.size, keptChannels(maxL)];
  const [area, volume] = [n * n, n ** 3];
  const waves = range(maxL + 1).map((l) => {
    const { vectors, energies, potential } = zeroth.wave(l);
    const orbitals = square(vectors);
    return {
      energies,
      orbitals,
      potential: la.multiply(orbitals, la.multiply(square(potential), orbitals), { a: 'transpose' }),
    };
  });
  const [onGrid, repelled] = [0, 1].map(() => workspace.float64(channels.length * volume));
  const [once, twice] = [0, 1].map(() => new Float64Array(onGrid.length));
  const scratch = range(3).map(() => new Float64Array(volume));
  const repel = repulsionOf(grid, maxL, [onGrid, repelled], team, workspace);
  const part = (x: Float64Array, channel: number): Float64Array => x.subarray(channel * volume, (channel + 1) * volume);
  const [first, second] = waves[0].energies;
  const energy = 2 * first + second;
  const reference = new Float64Array(onGrid.length);
  [reference[n], reference[area]] = [Math.SQRT1_2, -Math.SQRT1_2];
  const slopes = applied(transposed(zeroth.wave(0).vectors), grid.slope);

  /** Visits each row of the third electron, with its levels and the energy of the other two less E_0. */
  const eachRow = (visit: (at: number, levels: Float64Array, others: number) => void): void =>
    channels.forEach((channel, c) => {
      const [A, B, C] = channel.map((l) => waves[l].energies);
      for (let a = 0; a < n; a++)
        for (let b = 0; b < n; b++) visit(c * volume + (a * n + b) * n, C, A[a] + B[b] - energy);
    });

  return {
    reference,
    energy,
    // Each product transforms the first index and makes it the last, or the reverse, so that three restore the order.
    perturbed(x, result = new Float64Array(x.length)) {
      const forward = [x, once, twice, onGrid];
      channels.forEach((channel, c) =>
        channel.forEach((l, electron) => {
          const into = part(forward[electron + 1], c);
          la.multiply(realMatrix(n, area, part(forward[electron], c)), waves[l].orbitals, { ...BOTH, into });
        }),
      );
      repel();
      channels.forEach((channel, c) => {
        const back = [part(result, c), scratch[0], scratch[1], part(repelled, c)];
        for (const electron of [2, 1, 0]) {
          const { orbitals, potential } = waves[channel[electron]];
          la.multiply(orbitals, realMatrix(area, n, back[electron + 1]), { ...BOTH, into: back[electron] });
          la.multiply(potential, realMatrix(n, area, part(forward[electron], c)), { into: scratch[2] });
          addMultiple(back[electron], -1, scratch[2]);
        }
      });
      return result;
    },
    addExcitation(into, x) {
      eachRow((at, levels, others) => {
        for (let c = 0; c < n; c++) into[at + c] += (others + levels[c]) * x[at + c];
      });
      return into;
    },
    resolve(x) {
      eachRow((at, levels, others) => {
        for (let c = 0; c < n; c++) x[at + c] /= -others - levels[c];
      });
      [x[1], x[n], x[area]] = [0, 0, 0];
      channels.forEach((channel, c) => {
        if (channel[0] === channel[1]) antisymmetrise(part(x, c), n);
      });
      return x;
    },
    atNucleus(x) {
      const [alpha, beta]: Float64Array[][] = [[], []];
      channels.forEach((channel, c) => {
        const own = part(x, c);
        // Both α electrons give the same. The stored √2 counts the second, but not in a channel of equal l.
        const factors = realMatrix(
          1,
          n,
          slopes.map((slope) => (slope * Math.SQRT2) / scaleOf(channel)),
        );
        if (channel[0] === 0) alpha.push(la.multiply(factors, realMatrix(n, area, own)).data);
        if (channel[2] === 0) beta.push(la.multiply(realMatrix(area, n, own), realMatrix(n, 1, slopes)).data);
      });
      return [joined(alpha), joined(beta)];
    },
  };
}

function antisymmetrise(x: Float64Array, n: number): void {
  for (let a = 0; a < n; a++) {
    x.fill(0, a * (n + 1) * n, (a * (n + 1) + 1) * n);
    for (let b = 0; b < a; b++) {
      for (let p = (a * n + b) * n, q = (b * n + a) * n, end = p + n; p < end; p++, q++) {
        x[p] = (x[p] - x[q]) / 2;
        x[q] = -x[p];
      }
    }
  }
}
