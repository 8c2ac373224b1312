/** A molecule as plain data. Energies are in cm⁻¹. */
export type Axis = 'a' | 'b' | 'c';
export type RotorType = 'linear' | 'symmetric-top' | 'asymmetric-top';
export type Constants = Readonly<Record<string, number>>;
/** Pairs of a temperature and Q, rising. */
export type PartitionTable = readonly (readonly [temperature: number, value: number])[];

export const LAMBDAS = ['Sigma+', 'Sigma-', 'Pi', 'Delta', 'Phi', 'Gamma'] as const;
/** The principal axes along x, y and z. */
export const REPRESENTATIONS = { Ir: 'bca', IIr: 'cab', IIIr: 'abc', Il: 'cba', IIl: 'acb', IIIl: 'bac' } as const;

export interface Nucleus {
  readonly spin: number;
  readonly g: number;
  readonly equivalentToNext: boolean;
}

export interface State {
  readonly name: string;
  readonly manifold: number;
  readonly spin: number;
  readonly lambda: number;
  /** Whether it is Σ⁻. */
  readonly isMinus: boolean;
  readonly gerade: boolean;
  readonly symmetry: string;
  readonly rSquared: boolean;
  readonly omegaOrder?: 'regular' | 'inverted';
  readonly constants: Constants;
  readonly hyperfine: readonly Constants[];
  readonly gL: number;
  readonly gS: number;
  readonly gr: number;
  /** A Lorentzian width that it adds to its lines. */
  readonly width: number;
}

export interface Perturbation {
  readonly op: string;
  readonly bra: number;
  readonly ket: number;
  readonly nPower: number;
  readonly value: number;
}

export interface Moment {
  readonly bra: number;
  readonly ket: number;
  readonly rank: number;
  readonly component: number;
  readonly axis?: Axis;
  readonly switching?: { readonly axis: Axis; readonly angle: number };
  readonly isMagnetic: boolean;
  readonly strength: number;
}

export interface Manifold {
  readonly name: string;
  readonly initial: boolean;
  /** Whether its share of Q is summed beyond `jMax`. */
  readonly converges: boolean;
}

export interface Model {
  readonly type: RotorType;
  readonly pointGroup: string;
  readonly representation: keyof typeof REPRESENTATIONS;
  readonly reduction: 'A' | 'S';
  readonly c2zAxis: Axis;
  readonly c2xAxis: Axis;
  /** Of a linear molecule: whether g and u mean anything. */
  readonly hasCentre: boolean;
  readonly weights: Constants;
  readonly nuclei: readonly Nucleus[];
  readonly manifolds: readonly Manifold[];
  readonly states: readonly State[];
  readonly perturbations: readonly Perturbation[];
  readonly moments: readonly Moment[];
}

/** H is the sum of value × operator over these. A key names an operator, and with that its state. */
export type Terms = ReadonlyMap<string, number>;

export const statesIn = ({ states }: Model, manifold: number): number[] =>
  states.flatMap((state, index) => (state.manifold === manifold ? [index] : []));

/** The least J, or F with nuclei, of a manifold: 0 or ½. */
export const leastF = (model: Model, manifold: number): number =>
  model.nuclei.reduce((sum, { spin }) => sum + spin, model.states[statesIn(model, manifold)[0]].spin) % 1;

/** From this F on, no basis function is missing. */
export const fullF = ({ states, nuclei }: Model): number =>
  nuclei.reduce((sum, { spin }) => sum + spin, Math.max(...states.map(({ spin, lambda }) => spin + lambda)));

export const highestRank = ({ moments }: Model): number => Math.max(0, ...moments.map(({ rank }) => rank));

/** log Q is interpolated against log T. Nothing comes back outside the table. */
export function partitionAt(table: PartitionTable, temperature: number): number | undefined {
  const exact = table.find(([t]) => Math.abs(t - temperature) <= 1e-12 * t);
  if (exact) return exact[1];
  const above = table.findIndex(([t]) => t > temperature);
  if (above < 1) return undefined;
  const [[t0, q0], [t1, q1]] = [table[above - 1], table[above]];
  return q0 * (q1 / q0) ** (Math.log(temperature / t0) / Math.log(t1 / t0));
}
