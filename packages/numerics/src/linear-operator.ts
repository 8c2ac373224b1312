/** A square complex matrix, known by its action. Vectors come from a `Workspace` and hold (re, im) pairs. */
export interface LinearOperator {
  readonly dimension: number;
  /** y = A·x, for distinct x and y. */
  apply(x: Float64Array, y: Float64Array): void;
}
