/** The names of the constants of each kind of molecule. */
import { TOP_CONSTANTS, type ConstantName } from '@spindrift/rotor';
import type { Model } from './model.js';

const words = (text: string): string[] => text.split(' ');

type Ladder = readonly [factor: number, n: number, k: number, step: number];

/** The kit's constants as factor × (N²)^n·Nz^2k ∘ (N₊^step + N₋^step), which Pickett's code spells in its digits. */
function laddersOf(isWanted: (constant: ConstantName) => boolean): Readonly<Record<string, Ladder>> {
  const ladderOf = ({ code, factor }: ConstantName): Ladder => [
    factor,
    code % 10,
    Math.floor(code / 10) % 10,
    Math.max(0, 2 * (Math.floor(code / 100) - 3)),
  ];
  return Object.fromEntries(TOP_CONSTANTS.filter(isWanted).map((own) => [own.name, ladderOf(own)]));
}

/** The terms that are diagonal in K, and the others in each reduction (Watson 1977). */
export const DIAGONAL = laddersOf(({ code }) => code < 100);
export const OFF_DIAGONAL = {
  A: laddersOf(({ reduction }) => reduction === 'A'),
  S: laddersOf(({ reduction }) => reduction === 'S'),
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
