/** Multiplets in a field: each is a ladder E + g·μ_B·B·m, whatever the direction. */
import { dot, vectorOf, type Vector } from '@spindrift/core';
import { BOHR, BOLTZMANN, type Direction } from '@spindrift/magnetic-response';
import type { Molecule } from '../system/molecule.js';
import { addTo, layoutOf, ROW, TENSOR_ELEMENTS, type Request, type Sums } from '../thermal/request.js';

/** Multiplets of one spin and one g. */
export interface Ladder {
  readonly spin: number;
  readonly g: number;
  /** Ascending. */
  readonly energies: Float64Array;
  /** For each centre, its part of g in each multiplet. */
  readonly shares: readonly Float64Array[];
}

/** In kT above the first excited level. */
const OUT_OF_REACH = 60;

/** e^−x. Most gaps are small enough for the series, which is exact to rounding and several times quicker. */
function decay(x: number): number {
  if (x > 1 / 32) return Math.exp(-x);
  const square = x * x;
  const even = 1 + square * (1 / 2 + square * (1 / 24 + square * (1 / 720)));
  return even - x * (1 + square * (1 / 6 + square * (1 / 120 + square * (1 / 5040))));
}

/** At zero field, with x = (E − lowest)/kT: Σe^−x without the lowest, and the means of x and of the shares, and x's variance. */
function withinLadder(
  { energies, shares }: Ladder,
  beta: number,
): { above: number; mean: number; variance: number; shares: number[] } {
  const sums = shares.map((share) => share[0]);
  const reach = OUT_OF_REACH + beta * (energies[1] - energies[0]);
  let above = 0;
  let first = 0;
  let second = 0;
  for (let i = 1, p = 1; i < energies.length; i++) {
    const x = beta * (energies[i] - energies[0]);
    if (x > reach) break;
    p *= decay(beta * (energies[i] - energies[i - 1]));
    above += p;
    first += p * x;
    second += p * x * x;
    for (let c = 0; c < sums.length; c++) sums[c] += p * shares[c][i];
  }
  const mean = first / (1 + above);
  return { above, mean, variance: second / (1 + above) - mean ** 2, shares: sums.map((sum) => sum / (1 + above)) };
}

/** The same for the rungs k = 0 … 2S, which are `step` apart. */
function overRungs(spin: number, step: number): { above: number; mean: number; variance: number } {
  const ratio = Math.exp(-step);
  let [above, first, second] = [0, 0, 0];
  for (let k = 1, p = ratio; k <= 2 * spin; k++, p *= ratio) {
    above += p;
    first += p * k;
    second += p * k * k;
  }
  const mean = first / (1 + above);
  return { above, mean, variance: second / (1 + above) - mean ** 2 };
}

interface Isotropic {
  moment: number;
  slope: number;
  entropy: number;
  heatCapacity: number;
  centres: number[];
}

function inField(
  ladders: readonly Ladder[],
  within: readonly ReturnType<typeof withinLadder>[],
  field: number,
  beta: number,
): Isotropic {
  const bottoms = ladders.map(({ energies, spin, g }) => energies[0] - Math.abs(g) * BOHR * field * spin);
  const lowest = bottoms.reduce((least, bottom, l) => (bottom < bottoms[least] ? l : least), 0);
  const top = Math.abs(ladders[lowest].g) * ladders[lowest].spin;
  const centres = within[0].shares.map(() => 0);
  // Moments are counted from that of the lowest level, so that nothing cancels at saturation.
  let [above, energy, square, moment, momentSquare, whole] = [0, 0, 0, 0, 0, 0];
  for (const [l, { spin, g }] of ladders.entries()) {
    const bottom = beta * (bottoms[l] - bottoms[lowest]);
    if (bottom > OUT_OF_REACH) continue;
    const [own, step] = [within[l], beta * Math.abs(g) * BOHR * field];
    const rungs = overRungs(spin, step);
    const more = own.above + rungs.above + own.above * rungs.above;
    const weight = Math.exp(-bottom) * (1 + more);
    const [x, aligned] = [bottom + own.mean + step * rungs.mean, spin - rungs.mean];
    const m = Math.abs(g) * aligned - top;
    above += l === lowest ? more : weight;
    energy += weight * x;
    square += weight * (x * x + own.variance + step * step * rungs.variance);
    whole += weight * Math.abs(g) * aligned;
    moment += weight * m;
    momentSquare += weight * (m * m + g * g * rungs.variance);
    for (let c = 0; c < centres.length; c++) centres[c] += weight * own.shares[c] * Math.sign(g) * aligned;
  }
  const sum = 1 + above;
  return {
    moment: whole / sum,
    slope: BOHR * beta * (momentSquare / sum - (moment / sum) ** 2),
    entropy: Math.log1p(above) + energy / sum,
    heatCapacity: square / sum - (energy / sum) ** 2,
    centres: centres.map((share) => share / sum),
  };
}

/** The moment lies along the whole field, and responds across it by M/B. */
export function ladderSums(
  ladders: readonly Ladder[],
  molecule: Pick<Molecule, 'centres'>,
  request: Request,
  staticField: Vector = [0, 0, 0],
): (directions: readonly Direction[], fields: readonly number[]) => Sums[] {
  const { temperatures, slopes } = request;
  const { length } = temperatures;
  const layout = layoutOf(request, molecule);
  const betas = Array.from(temperatures, (temperature) => 1 / (BOLTZMANN * temperature));
  const within = betas.map((beta) => ladders.map((ladder) => withinLadder(ladder, beta)));
  const along = (direction: Vector, field: number): Float64Array => {
    const sums = new Float64Array(layout.rows * length);
    const whole = vectorOf((i) => field * direction[i] + staticField[i]);
    const size = Math.hypot(...whole);
    const axis = size > 0 ? vectorOf((i) => whole[i] / size) : direction;
    const cosine = dot(axis, direction);
    for (const [t, beta] of betas.entries()) {
      const { moment, slope, entropy, heatCapacity, centres } = inField(ladders, within[t], size, beta);
      const across = beta * BOHR * size > 1e-6 ? moment / size : slope;
      const rows = [cosine * moment, entropy, heatCapacity];
      if (slopes === 'along') rows[ROW.slopes] = across + (slope - across) * cosine ** 2;
      if (slopes === 'tensor')
        for (const [a, b] of TENSOR_ELEMENTS)
          rows.push(Number(a === b) * across + (slope - across) * axis[a] * axis[b]);
      if (request.wantsCentres) rows.push(...centres.map((share) => cosine * share));
      if (request.wantsVector) rows.push(...axis.map((component) => component * moment));
      rows.forEach((value, row) => (sums[row * length + t] = value));
    }
    return sums;
  };
  return (directions, fields) =>
    fields.map((field) =>
      directions.reduce(
        (total, { along: direction, weight }) => addTo(total, along(direction, field), weight),
        new Float64Array(layout.rows * length) as Sums,
      ),
    );
}
