/** One vibronic state, as its option line describes it. */
export interface State {
  readonly spins: readonly number[];
  /** The last two spins couple to Itot first. */
  readonly hasTotal: boolean;
  readonly kMin: number;
  readonly kMax: number;
  /** |IAX|, and the order of the top's axis, which is 1 for an asymmetric rotor. */
  readonly axis: number;
  readonly fold: number;
  /** WTPL and WTMN. */
  readonly weights: readonly [number, number];
  /** EWT0, or −1 if it is not given. */
  readonly degenerateWeight: number;
  /** EWT1, which is l modulo the fold. */
  readonly l: number;
  /** The sign of l, and the other state of an l-doubled pair. */
  readonly lSign: number;
  readonly partner?: number;
  /** EWT2 is set. */
  readonly isOdd: boolean;
}

export interface Molecule {
  readonly states: readonly State[];
  readonly isOblate: boolean;
  /** Levels are labelled by a signed K, not by Ka and Kc. */
  readonly isSymmetric: boolean;
  /** IXX: bit i forbids a change of the i-th of N, J, F1, … */
  readonly forbidden: number;
  readonly diag: number;
  readonly mostQuanta: number;
  /** NEWLZ, NOFC and G12. */
  readonly hasExplicitLz: boolean;
  readonly samplesK: boolean;
  readonly alternates: boolean;
}

/** The states that have the same spins. */
export interface Family {
  readonly index: number;
  readonly spins: readonly number[];
  readonly hasTotal: boolean;
  /** F − ⌊F⌋ */
  readonly half: number;
  readonly members: readonly number[];
}

export const totalSpin = (spins: readonly number[]): number => spins.reduce((all, spin) => all + spin, 0);

export function familiesOf({ states }: Molecule): Family[] {
  const found = new Map<string, Family & { members: number[] }>();
  for (const [v, { spins, hasTotal }] of states.entries()) {
    const key = `${spins.join()} ${hasTotal}`;
    if (!found.has(key))
      found.set(key, { index: found.size, spins, hasTotal, half: totalSpin(spins) % 1, members: [] });
    found.get(key)?.members.push(v);
  }
  return [...found.values()];
}

/** Whether K − l makes an E level of a top. */
export function isDegenerate({ fold, l }: State, k: number): boolean {
  return fold > 2 && (2 * (k - l)) % fold !== 0;
}

/** The spin weight of a Wang function, where `odd` is the parity of Ka + Kc. `swap` is that of Itot. */
export function weightOf(state: State, isOblate: boolean, k: number, odd: number, swap: number): number {
  const { axis, fold, weights, degenerateWeight } = state;
  if (axis <= 3) return weights[(swap + (axis === 2 ? odd : (axis === 3) === isOblate ? k : k + odd)) & 1];
  const turns = (((k - state.l) % fold) + fold) % fold;
  const isSecondLine = axis === 5 || axis === 8 || axis === 11;
  if (!isDegenerate(state, k)) return turns > 0 === isSecondLine ? weights[(swap + odd) & 1] : 0;
  if (axis === 8 || (fold === 6 && (turns % 2 === 1) !== isSecondLine)) return 0;
  // With one of WTPL and WTMN zero, a three-fold top has only one of each degenerate pair.
  if (fold === 3 && weights[odd] === 0) return 0;
  return degenerateWeight < 0 ? weights[odd] : degenerateWeight;
}
