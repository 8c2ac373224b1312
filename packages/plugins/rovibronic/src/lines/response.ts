/**
 * The first-order change of a spectrum. Energies change by ⟨ψ|ΔH|ψ⟩, and vectors by V·X with X_ij = ΔH_ij/(E_j − E_i), so
 * that the amplitudes M change by X′†·M + M·X″. Each line then adds ΔI at its nodes, and I·Δν with their slopes.
 */
import { addProduct, transformed, type Blocks, type Planes } from '../levels/eigenstates.js';
import type { Ladder, SolvedShell } from '../levels/levels.js';
import type { Terms } from '../model/model.js';
import type { Band, Pair } from './band.js';
import { powerOf } from './intensity.js';
import type { Nodes } from './sticks.js';

export interface Direction {
  readonly terms: Terms;
  /** The change of each moment. */
  readonly strengths: number[];
  occupancyChange(this: void, shell: SolvedShell, shifts: Float64Array): Float64Array;
}

interface Motion {
  readonly shifts: Float64Array;
  readonly occupancy: Float64Array;
  /** X of each piece, where it is not zero. */
  readonly mixings: Map<number, Planes>;
}

/** Thrown where first order does not hold or is not known. */
export class NotLinear extends Error {}

function motionOf(band: Band, shell: SolvedShell, { terms, occupancyChange }: Direction): Motion {
  const { states } = shell;
  const shifts = new Float64Array(shell.energies.length);
  const mixings = new Map<number, Planes>();
  const change = band.levels.rotor.hamiltonian(shell.shell, terms);
  for (const [key, block] of transformed(states, change, states, band.levels.algebra)) {
    const piece = key % states.pieces.length;
    if (key !== piece * (states.pieces.length + 1)) throw new NotLinear();
    const { members, energies } = states.pieces[piece];
    const n = members.length;
    let [diagonal, largest] = [0, 0];
    for (let i = 0; i < n; i++)
      diagonal = Math.max(diagonal, Math.abs((shifts[members[i]] = block.re?.[i * n + i] ?? 0)));
    for (const plane of [block.re, block.im])
      for (let i = 0; plane && i < n; i++)
        for (let j = 0; j < n; j++) {
          const gap = energies[j] - energies[i];
          if (i !== j) largest = Math.max(largest, Math.abs(plane[i * n + j]));
          plane[i * n + j] = Math.abs(gap) > 1e-10 ? plane[i * n + j] / gap : 0;
        }
    if (largest > 1e-12 * diagonal) mixings.set(piece, block);
  }
  return { shifts, mixings, occupancy: occupancyChange(shell, shifts) };
}

const overlap = (a: Planes, b: Planes, at: number): number =>
  (a.re && b.re ? a.re[at] * b.re[at] : 0) + (a.im && b.im ? a.im[at] * b.im[at] : 0);

/** The heights at the nodes: those of the spectrum, and their change in each direction. */
export function stickChanges(
  band: Band,
  nodes: Nodes,
  directions: readonly Direction[],
): { heights: Float64Array; changes: Float64Array[] } {
  const [heights, changes] = [new Float64Array(nodes.count), directions.map(() => new Float64Array(nodes.count))];
  const { algebra } = band.levels;
  const motions = new WeakMap<Ladder, Motion[]>();
  const motionsOf = (ladder: Ladder): Motion[] => {
    const own = motions.get(ladder) ?? directions.map((direction) => motionOf(band, ladder as SolvedShell, direction));
    motions.set(ladder, own);
    return own;
  };
  let direct: { to?: Ladder; from?: Ladder; blocks: Blocks[][] } = { blocks: [] };
  /** By direction and channel. */
  const amplitudeChanges = ({ left, right, pieces, amplitudes }: Pair): Planes[][] => {
    const [to, from] = [left.ladder as SolvedShell, right.ladder as SolvedShell];
    if (direct.to !== to || direct.from !== from) {
      const blocksOf = ({ strengths }: Direction): Blocks[] =>
        band.channels.map((channel) =>
          transformed(to.states, band.tensorOf(channel, to, from, strengths), from.states, algebra),
        );
      direct = { to, from, blocks: directions.map(blocksOf) };
    }
    return directions.map((_, d) =>
      amplitudes.map((own, c) => {
        if (!own) return { rows: 0, columns: 0 };
        const sum = direct.blocks[d][c].get(pieces[0] * from.states.pieces.length + pieces[1]) ?? {
          rows: own.rows,
          columns: own.columns,
        };
        const [upper, lower] = [motionsOf(to)[d].mixings.get(pieces[0]), motionsOf(from)[d].mixings.get(pieces[1])];
        if (upper) addProduct(sum, upper, own, true, algebra);
        return lower ? addProduct(sum, own, lower, false, algebra) : sum;
      }),
    );
  };

  const { rule, weights } = band;
  for (const pair of band.pairs(0, Math.floor(band.input.jMax))) {
    const { left, right, amplitudes } = pair;
    const [ofLeft, ofRight, moved] = [motionsOf(left.ladder), motionsOf(right.ladder), amplitudeChanges(pair)];
    band.forEachLine(pair, (a, b, at, signed, intensity) => {
      const position = Math.abs(signed);
      const first = nodes.locate(position, true);
      if (first < 0) return;
      const factor =
        2 *
        left.ladder.weights[a] *
        (signed > 0 ? band.factorOf(left, a, right, b, position) : band.factorOf(right, b, left, a, position));
      const strength = rule.isThermal ? band.strengthAt(pair, at, weights) * powerOf(position, rule.power) : 0;
      for (let k = 0; k < 6; k++) heights[first + k] += intensity * nodes.weights[k];
      for (let d = 0; d < changes.length; d++) {
        const x = ofLeft[d];
        const y = ofRight[d];
        const slide = intensity * Math.sign(signed) * (x.shifts[a] - y.shifts[b]);
        let growth = (rule.power * slide) / position;
        growth +=
          strength *
          (signed > 0
            ? rule.factor(x.occupancy[a], y.occupancy[b], 1, 1)
            : rule.factor(y.occupancy[b], x.occupancy[a], 1, 1));
        for (let c = 0; c < amplitudes.length; c++) {
          const own = amplitudes[c];
          if (own) growth += factor * weights[c] * overlap(own, moved[d][c], at);
        }
        const sums = changes[d];
        for (let k = 0; k < 6; k++) sums[first + k] += growth * nodes.weights[k] + slide * nodes.slopes[k];
      }
    });
  }
  return { heights, changes };
}
