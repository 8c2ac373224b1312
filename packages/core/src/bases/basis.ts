/** Numbered states, each with a label. */
export interface Basis<Label> {
  readonly dimension: number;
  label(index: number): Label;
  /** The number of a state, or −1 if it is not in the basis. */
  indexOf(label: Label): number;
}

/** All pairs of states; the second runs fastest. */
export function productBasis<A, B>(first: Basis<A>, second: Basis<B>): Basis<readonly [A, B]> {
  return {
    dimension: first.dimension * second.dimension,
    label: (index) => [first.label(Math.floor(index / second.dimension)), second.label(index % second.dimension)],
    indexOf: ([a, b]) => {
      const [i, j] = [first.indexOf(a), second.indexOf(b)];
      return i < 0 || j < 0 ? -1 : i * second.dimension + j;
    },
  };
}

/** The operators |ket⟩⟨bra|, so that a density matrix is a vector in row-major order. */
export function liouvilleBasis<Label>(states: Basis<Label>): Basis<readonly [ket: Label, bra: Label]> {
  return productBasis(states, states);
}

/** A basis from a list of its labels. `keyOf` gives equal labels, and only those, the same key. */
export function listedBasis<Label>(labels: readonly Label[], keyOf: (label: Label) => number | string): Basis<Label> {
  const indices = new Map(labels.map((label, index) => [keyOf(label), index]));
  return {
    dimension: labels.length,
    label: (index) => labels[index],
    indexOf: (label) => indices.get(keyOf(label)) ?? -1,
  };
}
