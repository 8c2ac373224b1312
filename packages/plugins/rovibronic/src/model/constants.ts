/** The names of the constants of each kind of molecule. */
import type { Model } from './model.js';

const words = (text: string): string[] => text.split(' ');

/** The factor, and the powers of N² and Nz², of the terms that are diagonal in K. */
export const DIAGONAL: Readonly<Record<string, readonly [factor: number, n: number, k: number]>> = {
  Origin: [1, 0, 0],
  DJ: [-1, 2, 0],
  DJK: [-1, 1, 1],
  DK: [-1, 0, 2],
  HJ: [1, 3, 0],
  HJK: [1, 2, 1],
  HKJ: [1, 1, 2],
  HK: [1, 0, 3],
  LJ: [1, 4, 0],
  LJJK: [1, 3, 1],
  LJK: [1, 2, 2],
  LKKJ: [1, 1, 3],
  LK: [1, 0, 4],
};

type Ladder = readonly [factor: number, n: number, k: number, step: number];
/** The same for the terms in N₊^step + N₋^step (Watson 1977). */
export const OFF_DIAGONAL: Readonly<Record<'A' | 'S', Readonly<Record<string, Ladder>>>> = {
  A: {
    deltaJ: [-1, 1, 0, 2],
    deltaK: [-1, 0, 1, 2],
    phiJ: [1, 2, 0, 2],
    phiJK: [1, 1, 1, 2],
    phiK: [1, 0, 2, 2],
    lJ: [1, 3, 0, 2],
    lJK: [1, 2, 1, 2],
    lKJ: [1, 1, 2, 2],
    lK: [1, 0, 3, 2],
  },
  S: {
    d1: [1, 1, 0, 2],
    d2: [1, 0, 0, 4],
    h1: [1, 2, 0, 2],
    h2: [1, 1, 0, 4],
    h3: [1, 0, 0, 6],
    lJ: [1, 3, 0, 2],
    lJK: [1, 2, 0, 4],
    lKJ: [1, 1, 0, 6],
    lK: [1, 0, 0, 8],
  },
};

const LINEAR = [
  ...words('Origin B D H L M P A LambdaSS gamma o p q eta theta gammaS'),
  ...words('A Lambda gamma o p q').flatMap((stem) => ['D', 'H', 'L'].map((order) => stem + order)),
];
const TOP = [...Object.keys(DIAGONAL), ...words('B C ebb ecc DNs DNKs DKNs DKs alpha beta')];
const SYMMETRIC = [...TOP, ...words('zeta etaJ etaK qPlus qMinus r DqJ DqK DrJ DrK aEff')];
const ASYMMETRIC = [...TOP, ...words('A BBar BDelta eaa eab eac ebc')];
const OF_REDUCTION = {
  A: [...Object.keys(OFF_DIAGONAL.A), 'deltaNs', 'deltaKs'],
  S: [...Object.keys(OFF_DIAGONAL.S), 'd1s', 'd2s'],
};
const HYPERFINE = {
  linear: words('a b c d eQq0 eQq2 cI'),
  'symmetric-top': words('aF Taa Tbb Tcc chiAA chiBB chiCC Cbb Ccc'),
  'asymmetric-top': words('aF Taa Tbb Tcc Tab Tac Tbc chiAA chiBB chiCC chiAB chiAC chiBC Caa Cbb Ccc'),
};

export const ALL_CONSTANTS = [...new Set([LINEAR, SYMMETRIC, ASYMMETRIC, OF_REDUCTION.A, OF_REDUCTION.S].flat())];
export const ALL_HYPERFINE = [...new Set(Object.values(HYPERFINE).flat())];

export const constantNames = ({ type, reduction }: Pick<Model, 'type' | 'reduction'>): string[] =>
  type === 'linear' ? LINEAR : type === 'symmetric-top' ? SYMMETRIC : [...ASYMMETRIC, ...OF_REDUCTION[reduction]];
export const hyperfineNames = ({ type }: Pick<Model, 'type'>): string[] => HYPERFINE[type];
