import { digitSum, elementsOf, Sector, type Element } from '@spindrift/clusters';
import { complex, scale, withWorkspace, type LinearOperator, type Team, type Workspace } from '@spindrift/numerics';
import type { Amplitudes, State, Take } from '../machine.js';
import type { Operator } from '../operators.js';
import type { Space } from '../space.js';
import type { HostMachine } from './host.js';

/** State vectors in double precision, within the S_z sector of the state whose index in the whole space is `first`. */
export class SectorMachine implements HostMachine {
  readonly isWhole = false;
  readonly #sector: Sector;
  readonly #start: number;
  readonly #vectors: Float64Array[] = [];

  constructor(
    private readonly space: Space,
    first: number,
    team: Team,
    private readonly workspace: Workspace,
  ) {
    this.#sector = new Sector(space, digitSum(space, first), team, workspace);
    this.#start = 2 * this.#sector.indexOf(first);
  }

  allocate(): State {
    return this.#vectors.push(this.workspace.float64(2 * this.#sector.dimension)) - 1;
  }

  amplitudes(state: State): Amplitudes {
    return this.#vectors[state];
  }

  start(state: State): void {
    this.#vectors[state].fill(0)[this.#start] = 1;
  }

  copy(to: State, from: State, factor = 1): void {
    scale(this.#vectors[to], complex(factor), this.#vectors[from]);
  }

  apply(to: State, elements: readonly Element[], from: State): void {
    withWorkspace((workspace) =>
      this.#sector.product(elements, false, workspace)(this.#vectors[from], this.#vectors[to]),
    );
  }

  linearOperator(operator: Operator, workspace: Workspace): LinearOperator {
    const apply = this.#sector.hermitianProduct(elementsOf(this.space, operator), false, workspace);
    return { dimension: this.#sector.dimension, apply };
  }

  brackets(left: State, elements: readonly Element[], right: State, take: Take): void {
    take(this.#sector.brackets(this.#vectors[left], elements, this.#vectors[right]), 0);
  }

  overlap(state: State, take: Take): void {
    take(this.#vectors[state].subarray(this.#start, this.#start + 2), 0);
  }

  distance(a: State, b: State, take: Take): void {
    take(this.squares(a, b), 0);
  }

  squares(a: State, b = a): Float64Array {
    const [x, y] = [this.#vectors[a], this.#vectors[b]];
    const sums = new Float64Array(2);
    for (let k = 0; k < x.length; k++) {
      sums[0] += (x[k] - y[k]) ** 2;
      sums[1] += x[k] ** 2;
    }
    return sums;
  }

  /** In the whole space. */
  read(state: State, take: Take<Amplitudes>): void {
    take(this.#sector.spread(this.#vectors[state]), 0);
  }
}
