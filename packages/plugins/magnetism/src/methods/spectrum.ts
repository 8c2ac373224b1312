/** From one diagonalisation to all temperatures. */
import {
  BOHR,
  Boltzmann,
  BOLTZMANN,
  diagonalOf,
  response,
  responseTerms,
  splitByGap,
  type ResponseTerms,
} from '@spindrift/magnetic-response';
import type { DenseMatrix, Eigensystem, LinearAlgebra } from '@spindrift/numerics';
import { between, columnsOf, combination, times, type Operator } from '../matrices.js';
import { addTo, ROW, TENSOR_ELEMENTS, type layoutOf, type Request, type Sums } from '../thermal/request.js';
import type { Space } from './space.js';

/** In kT: the moments of higher levels are not needed. A reduced basis has no good ones for them anyway. */
const OCCUPIED = { exact: 40, reduced: 17 };

/** Energies, and then columns of one value for each level, in the order in which `addSums` takes them. */
export type Spectrum = Float64Array[];

export function diagonalise(
  { zero, moment }: Space<Operator>,
  field: number,
  request: Request,
  algebra: LinearAlgebra,
): Eigensystem | Float64Array {
  const hamiltonian = combination([
    [1, zero],
    [-BOHR * field, moment],
  ]);
  return request.wantsMoment || request.changes
    ? algebra.eigenHermitian(hamiltonian)
    : algebra.eigenvaluesHermitian(hamiltonian);
}

export function occupiedOf(
  { values, vectors }: Eigensystem,
  temperatures: Float64Array,
  isReduced = false,
): DenseMatrix {
  const hottest = temperatures.reduce((a, b) => Math.max(a, b));
  const reach = values[0] + OCCUPIED[isReduced ? 'reduced' : 'exact'] * BOLTZMANN * hottest;
  return columnsOf(vectors, 0, values.findLastIndex((energy) => energy <= reach) + 1);
}

export function spectrumOf(
  space: Space<Operator>,
  field: number,
  solved: Eigensystem | Float64Array,
  request: Request,
  algebra: LinearAlgebra,
): Spectrum {
  if (!('vectors' in solved)) return [solved];
  const { values: energies, vectors } = solved;
  const { temperatures, slopes, changes } = request;
  const coldest = temperatures.reduce((a, b) => Math.min(a, b));
  const occupied = occupiedOf(solved, temperatures, space.isReduced);
  const overlaps = (x: DenseMatrix, y: DenseMatrix): Float64Array => diagonalOf(x, y, energies.length);
  const acting = (operator: Operator): DenseMatrix => times(operator, occupied, algebra);
  const expectations = (operator: Operator): Float64Array => overlaps(occupied, acting(operator));

  const columns = [energies];
  const moved = request.wantsMoment ? acting(space.moment) : undefined;
  if (moved) columns.push(overlaps(occupied, moved));
  const moment =
    moved && (slopes === 'along' || changes) ? algebra.multiply(vectors, moved, { a: 'adjoint' }) : undefined;
  if (moment && slopes === 'along') columns.push(...responseTerms(energies, moment, moment, coldest));
  if (slopes === 'tensor') {
    const parts = space.vector.map((part) => between(vectors, part, occupied, algebra));
    for (const [a, b] of TENSOR_ELEMENTS) columns.push(...responseTerms(energies, parts[a], parts[b], coldest));
  }
  columns.push(...[...space.centres, ...(request.wantsVector ? space.vector : [])].map(expectations));
  if (!changes) return columns;

  // Taken back to the basis, the moment's response meets each change V by one product V·U.
  const split =
    moment && Object.values(splitByGap(energies, moment, coldest)).map((part) => algebra.multiply(vectors, part));
  for (const change of space.changes) {
    const [own, ofMoment] = [change.zero, change.moment].map((operator) => operator && acting(operator));
    const whole = ofMoment
      ? combination([
          [own ? 1 : 0, own ?? ofMoment],
          [-BOHR * field, ofMoment],
        ])
      : (own as DenseMatrix);
    columns.push(overlaps(occupied, whole));
    if (!split) continue;
    const [curie, vanVleck] = split.map((part) => overlaps(part, whole));
    columns.push(curie, ofMoment ? addTo(vanVleck, overlaps(occupied, ofMoment), -1) : vanVleck);
  }
  return columns;
}

/** The spectra of several blocks as one. */
export function joined(blocks: readonly Spectrum[]): Spectrum {
  if (blocks.length === 1) return blocks[0];
  const length = blocks.reduce((sum, [energies]) => sum + energies.length, 0);
  return blocks[0].map((_, c) => {
    const column = new Float64Array(length);
    let at = 0;
    for (const block of blocks) {
      column.set(block[c], at);
      at += block[c].length;
    }
    return column;
  });
}

export function addSums(
  sums: Sums,
  weight: number,
  spectrum: Spectrum,
  request: Request,
  layout: ReturnType<typeof layoutOf>,
): void {
  const { temperatures, changes } = request;
  const columns = [...spectrum];
  const take = (count: number): Float64Array[] => columns.splice(0, count);
  const state = new Boltzmann(take(1)[0]);
  const moment = take(Number(request.wantsMoment)).at(0);
  const terms = (...given: Float64Array[]): ResponseTerms => [given[0], given[1], given[2], given[3]];
  const slopes = Array.from({ length: layout.centres - ROW.slopes }, () => terms(...take(4)));
  const centres = take(Math.max(0, layout.vector - layout.centres - 1));
  const vector = take(layout.changes - layout.vector);
  const changed = (changes?.under ?? []).map(() =>
    moment ? terms(moment, ...take(3)) : terms(state.excess, ...take(1)),
  );
  const squares = new Float64Array(changes?.of === 'heatCapacity' ? state.excess.length : 0);

  for (let t = 0, { length } = temperatures; t < length; t++) {
    state.at(temperatures[t]);
    let rest = moment ? weight * state.mean(moment) : 0;
    sums[ROW.moment * length + t] += rest;
    sums[ROW.entropy * length + t] += weight * state.entropy;
    sums[ROW.heatCapacity * length + t] += weight * state.heatCapacity;
    let at = ROW.slopes * length + t - length;
    for (const slope of slopes) sums[(at += length)] += weight * BOHR * response(state, slope);
    for (const centre of centres) {
      const share = weight * state.mean(centre);
      sums[(at += length)] += share;
      rest -= share;
    }
    if (request.wantsCentres) sums[(at += length)] += rest;
    for (const component of vector) sums[(at += length)] += weight * state.mean(component);

    // With x = (E − ⟨E⟩)/kT: δM = ⟨δm⟩ − χ_mV, δS = −cov(x, V)/kT and δC = cov(2x − x², V)/kT.
    for (let i = 0; i < squares.length; i++) squares[i] = state.excess[i] * (state.excess[i] - 2);
    for (const change of changed)
      sums[(at += length)] -=
        weight *
        (moment
          ? response(state, change)
          : state.covariance(squares.length > 0 ? squares : state.excess, change[1]) / state.kT);
  }
}
