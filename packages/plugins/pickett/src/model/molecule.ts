/** One vibronic state, as its option line describes it. */
export interface State {
  readonly spins: readonly number[];
  /** So many of the last spins couple to Itot first: none, or two to six. */
  readonly equivalent: number;
  /** With more than two, C multiplies rotor and spins together by exp(2πi·overall/fold): 0 for A, fold/2 for B. */
  readonly overall: number;
  readonly kMin: number;
  readonly kMax: number;
  /** |IAX|, and the order of the top's axis, which is 1 for an asymmetric rotor. */
  readonly axis: number;
  readonly fold: number;
  /** Of the even and the odd levels, by |K − l| modulo the fold, from 0 to half of it. */
  readonly weights: readonly (readonly [number, number])[];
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
  /** PHASE is set to another than the standard one. */
  readonly forcesPhase: boolean;
  /** NEWLZ, NOFC and G12. */
  readonly hasExplicitLz: boolean;
  readonly samplesK: boolean;
  readonly alternates: boolean;
}

/** The states that have the same spins. */
export interface Family {
  readonly index: number;
  readonly spins: readonly number[];
  readonly equivalent: number;
  /** F − ⌊F⌋ */
  readonly half: number;
  readonly members: readonly number[];
}

export const totalSpin = (spins: readonly number[]): number => spins.reduce((all, spin) => all + spin, 0);

export function familiesOf({ states }: Molecule): Family[] {
  const found = new Map<string, Family & { members: number[] }>();
  for (const [v, { spins, equivalent }] of states.entries()) {
    const key = `${spins.join()} ${equivalent}`;
    if (!found.has(key))
      found.set(key, { index: found.size, spins, equivalent, half: totalSpin(spins) % 1, members: [] });
    found.get(key)?.members.push(v);
  }
  return [...found.values()];
}

export function signedL(states: readonly State[], v: number): number {
  const { lSign, l, partner = v } = states[v];
  return lSign < 0 ? -states[partner].l : l;
}

/** K − l modulo the fold; for a ring of spins, the turns of the spin state that goes with this K. */
export function turnsOf({ fold, l, overall }: State, k: number): number {
  return (((k - l + overall) % fold) + fold) % fold;
}

/** Which of the two states of a degenerate multiplet goes with this K: 1 or −1. */
export function sideOf(state: State, k: number): number {
  return 2 * turnsOf(state, k) > state.fold ? -1 : 1;
}

/** Whether K − l makes an E level of a top. With a ring of spins, rotor and spins together are never degenerate. */
export function isDegenerate({ fold, l, equivalent }: State, k: number): boolean {
  return fold > 2 && equivalent === 0 && (2 * (k - l)) % fold !== 0;
}

/** How many kinds of spin state there are whose weights differ. */
export const speciesCount = ({ equivalent }: Family): number => (equivalent > 2 ? equivalent + 2 : equivalent || 1);

/**
 * The spin weight of a Wang function, where `odd` is the parity of Ka + Kc.
 * `species` is the parity of Itot for a pair of spins, and 2·turns + isOdd for a ring.
 */
export function weightOf(state: State, isOblate: boolean, k: number, odd: number, species: number): number {
  const { axis, fold, weights, equivalent } = state;
  if (axis <= 3) return weights[0][(species + (axis === 2 ? odd : (axis === 3) === isOblate ? k : k + odd)) & 1];
  const turns = Math.min(turnsOf(state, k), fold - turnsOf(state, k));
  return equivalent > 2 && turns !== species >> 1 ? 0 : weights[turns][(species + odd) & 1];
}
