/** The lines into which each satellite splits a transition. */
import { spinKernels, type Diagonaliser } from '../lines/diagonaliser.js';
import { lowerOf, upperOf } from '../lines/levels.js';
import type { Line } from '../lines/segment.js';
import type { Composition, Occupant, Satellite } from '../model.js';
import { breitRabiLine } from './breit-rabi.js';

/** The relative detuning within which a flip-flop with the core is no small effect, and is cut off. */
const RESONANT = 0.15;
const softInverse = (x: number): number => (x * x * x) / (x * x * x * x + RESONANT ** 4);

type Group = Composition['groups'][number];

export class Patterns {
  /** Of the lower and the upper level, interleaved like all that follows. */
  readonly #responses: Float64Array;
  /** The first-order field on the nucleus, and Aᵀ·T·A by rows for each of the three sums T. */
  readonly #effects = new Float64Array(60);
  /** h and Q of h·I + I·Q·I. */
  readonly #terms: Float64Array;
  readonly #lines: Float64Array;
  readonly #scratch: number;

  constructor(
    readonly solver: Diagonaliser,
    readonly isFieldSweep: boolean,
  ) {
    const { matrices, workspace, layout } = solver;
    const groups = matrices.satellites.flatMap(({ compositions }) => compositions.flatMap((each) => each.groups));
    const largest = groups.flat().reduce((most, { spin }) => Math.max(most, 2 * spin + 1), 0);
    this.#responses = new Float64Array(2 * layout.responseLength);
    this.#terms = workspace.float64(24);
    this.#lines = workspace.float64(
      groups.reduce(
        (most, group) => Math.max(most, 2 * group.reduce((sum, { spin }) => sum + (2 * spin + 1) ** 2, 0)),
        0,
      ),
    );
    this.#scratch = workspace.reserve(16 * largest * (4 * largest + 6));
  }

  /** For every group of every composition of every satellite, (shift in MHz, share) of its lines. */
  of(line: Line): Float64Array[] {
    if (line.patterns) return line.patterns;
    const { layout, matrices } = this.solver;
    const { responses, responseLength } = layout;
    for (let side = 0; side < 2; side++) {
      const at = responses + responseLength * (side === 0 ? lowerOf : upperOf)(line.pair);
      for (let i = 0; i < responseLength; i++) this.#responses[2 * i + side] = line.segment.entry(at + i, line.field);
    }
    const patterns: Float64Array[] = [];
    for (const satellite of matrices.satellites) {
      this.#feel(satellite);
      for (const { groups } of satellite.compositions)
        for (const group of groups) patterns.push(this.#pattern(satellite, group, line));
    }
    return (line.patterns = patterns);
  }

  #feel({ hyperfine }: Satellite): void {
    const effects = this.#effects.fill(0);
    const count = hyperfine.length;
    for (let side = 0; side < 2; side++)
      for (let a = 0; a < count; a++)
        for (let j = 0; j < 3; j++) {
          effects[2 * j + side] += this.#responses[2 * a + side] * hyperfine[a][j];
          for (let form = 0; form < 3; form++) {
            let sum = 0;
            for (let b = 0; b < count; b++)
              sum += this.#responses[2 * (count * (1 + form * count + a) + b) + side] * hyperfine[b][j];
            for (let i = 0; i < 3; i++) effects[6 + 18 * form + 6 * i + 2 * j + side] += hyperfine[a][i] * sum;
          }
        }
  }

  /** The imaginary part of T multiplies commutators, and so adds to h. */
  #setTerms({ zeeman, quadrupole }: Satellite, { linear, quadratic }: Occupant, { field, segment }: Line): void {
    const n = segment.middle.oriented.view[2];
    const effects = this.#effects;
    for (let side = 0; side < 2; side++)
      for (let k = 0; k < 3; k++) {
        const i = (k + 1) % 3;
        const j = (k + 2) % 3;
        const applied = field * (n[0] * zeeman[0][k] + n[1] * zeeman[1][k] + n[2] * zeeman[2][k]);
        const odd = (effects[6 + 6 * i + 2 * j + side] - effects[6 + 6 * j + 2 * i + side]) / 2;
        this.#terms[2 * k + side] = linear * (effects[2 * k + side] + applied - linear * odd);
        for (let l = 0, at = 6 + 6 * k + side; l < 3; l++, at += 2)
          this.#terms[at] = linear * linear * effects[at] + quadratic * quadrupole[k][l];
      }
  }

  /**
   * A virtual transition to a near level of the core, at Δ, that also turns the nucleus by ±1 about h has the denominator
   * Δ ∓ |h|. The difference from Δ shifts the state m by up·(I(I+1) − m² − m) + down·(I(I+1) − m² + m).
   */
  #addFlipFlops(linear: number, side: number): void {
    const terms = this.#terms;
    const effects = this.#effects;
    const size = Math.sqrt(terms[side] ** 2 + terms[2 + side] ** 2 + terms[4 + side] ** 2) || 1;
    const axis = [terms[side] / size, terms[2 + side] / size, terms[4 + side] / size];
    let up = 0;
    let down = 0;
    for (let form = 0; form < 2; form++) {
      let across = 0;
      let odd = 0;
      for (let k = 0, at = 24 + 18 * form + side; k < 3; k++) {
        const i = (k + 1) % 3;
        const j = (k + 2) % 3;
        odd += axis[k] * (effects[at + 6 * i + 2 * j] - effects[at + 6 * j + 2 * i]);
        for (let l = 0; l < 3; l++) across += ((k === l ? 1 : 0) - axis[k] * axis[l]) * effects[at + 6 * k + 2 * l];
      }
      const ratio = size * this.#responses[this.#responses.length - 4 + 2 * form + side];
      up += (linear * linear * (across + odd) * (softInverse(1 - ratio) - 1)) / 4;
      down += (linear * linear * (across - odd) * (softInverse(1 + ratio) - 1)) / 4;
    }
    for (let k = 0; k < 3; k++) {
      terms[2 * k + side] += (down - up) * axis[k];
      for (let l = 0; l < 3; l++)
        terms[6 + 6 * k + 2 * l + side] += (up + down) * ((k === l ? 1 : 0) - axis[k] * axis[l]);
    }
  }

  #pattern(satellite: Satellite, group: Group, line: Line): Float64Array {
    const { treatment } = this.solver.matrices;
    if (treatment !== 'breit-rabi') this.#setTerms(satellite, group[0], line);
    for (let side = 0; side < 2 && treatment === 'hybrid'; side++) this.#addFlipFlops(group[0].linear, side);
    let at = 0;
    for (const multiplet of group) {
      const states = 2 * multiplet.spin + 1;
      const share = multiplet.share / states;
      if (treatment === 'breit-rabi') this.#addBreitRabi(satellite, multiplet, line, share, at);
      else if (treatment === 'perturbation') this.#addSecondOrder(multiplet.spin, share, at);
      else
        spinKernels().nuclearLines(
          states,
          this.#terms.byteOffset,
          share,
          this.#scratch,
          this.#lines.byteOffset + 8 * at,
        );
      at += 2 * states * (treatment === 'hybrid' ? states : 1);
    }
    return this.#lines.slice(0, at);
  }

  /** The nucleus is quantised along the hyperfine field in both levels, and keeps its m (Iwasaki 1974). */
  #addSecondOrder(spin: number, share: number, at: number): void {
    const terms = this.#terms;
    let [square, along, trace] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const h = terms[2 * i + 1] - terms[2 * i];
      square += h * h;
      trace += terms[7 + 8 * i] - terms[6 + 8 * i];
      for (let j = 0; j < 3; j++)
        along += h * (terms[7 + 6 * i + 2 * j] - terms[6 + 6 * i + 2 * j]) * (terms[2 * j + 1] - terms[2 * j]);
    }
    along /= square || 1;
    for (let m = -spin; m <= spin; m++) {
      this.#lines[at++] = m * Math.sqrt(square) + along * m * m + ((trace - along) * (spin * (spin + 1) - m * m)) / 2;
      this.#lines[at++] = share;
    }
  }

  #addBreitRabi(
    { hyperfine, zeeman }: Satellite,
    { spin, linear }: Occupant,
    line: Line,
    share: number,
    at: number,
  ): void {
    const electron = line.segment.middle.slope(0, 1);
    const atom = { spin, electron, coupling: linear * hyperfine[0][0], nucleus: linear * zeeman[0][0] };
    for (let m = -spin; m <= spin; m++) {
      const [shift, strength] = breitRabiLine(atom, m, line.field, this.isFieldSweep);
      this.#lines[at++] = shift;
      this.#lines[at++] = share * strength;
    }
  }
}
