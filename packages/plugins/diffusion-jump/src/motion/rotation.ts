/** Rotations of real spherical harmonics. One about x is one about z between two fixed quarter turns about y. */
import type { Vector } from '@spindrift/core';
import { wignerSmallD, type Workspace } from '@spindrift/numerics';
import { remembered } from '../arrays.js';
import { kernels, tables } from './kernels.js';

/** Entry (m, k) of the quarter turn that takes z to x. Cosines (m ≥ 0) and sines (m < 0) do not mix. */
function quarterTurnEntry(l: number, m: number, k: number): number {
  const [to, from] = [Math.abs(m), Math.abs(k)];
  const norm = Math.sqrt((to === 0 ? 2 : 1) * (from === 0 ? 2 : 1));
  return ((-1) ** (to + from) * 2 * wignerSmallD(l, to, from, Math.PI / 2)) / norm;
}

/** The orders of one degree that are cosines or sines, and even or odd. */
function ordersOf(l: number, isSine: boolean, parity: number): number[] {
  const all = Array.from({ length: 2 * l + 1 }, (_, i) => i - l);
  return all.filter((m) => m < 0 === isSine && Math.abs(m) % 2 === parity);
}

/** The turn or its inverse, as `pairedTimes` takes it. A row has entries only in the columns of one parity. */
const quarterTurn = remembered((degree: number, sense: number) => {
  const [places, entries]: number[][] = [[], []];
  for (let l = 0; l <= degree; l++) {
    const entry = (m: number, k: number): number => (sense > 0 ? quarterTurnEntry(l, m, k) : quarterTurnEntry(l, k, m));
    for (const isSine of [false, true]) {
      for (const parity of [0, 1]) {
        const [rows, columns] = [parity, (l + parity + Number(isSine)) % 2].map((own) => ordersOf(l, isSine, own));
        for (let i = 0; i < rows.length; i += 2) {
          const pair = [rows[i], rows.at(i + 1) ?? rows[i]];
          places.push(...[...pair, columns[0]].map((m) => l * (l + 1) + m), columns.length);
          for (const k of columns) entries.push(...pair.map((m) => entry(m, k)));
        }
      }
    }
  }
  return {
    places: tables.int32(places).byteOffset,
    entries: tables.float64(entries).byteOffset,
    pairs: places.length / 4,
  };
});

/** Makes a function that turns the coefficients at `address` until h lies along z, does the work, and turns back. */
export function alongField(
  degree: number,
  address: number,
  workspace: Workspace,
): (h: Vector, work: () => void) => void {
  const simd = kernels();
  const other = workspace.reserve(8 * (degree + 1) ** 2);
  const [forth, back] = [quarterTurn(degree, 1), quarterTurn(degree, -1)];
  const turnAboutX = (cos: number, sin: number): void => {
    simd.pairedTimes(other, back.places, back.entries, back.pairs, address);
    simd.turnAboutZ(other, degree, cos, sin);
    simd.pairedTimes(address, forth.places, forth.entries, forth.pairs, other);
  };
  return ([x, y, z], work) => {
    const across = Math.sqrt(x * x + y * y);
    const size = Math.sqrt(across * across + z * z);
    if (size === 0) return work();
    const [cos, sin] = across > 0 ? [y / across, x / across] : [1, 0];
    simd.turnAboutZ(address, degree, cos, sin);
    turnAboutX(z / size, across / size);
    work();
    turnAboutX(z / size, -across / size);
    simd.turnAboutZ(address, degree, cos, -sin);
  };
}
