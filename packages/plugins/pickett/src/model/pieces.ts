/** The operator of a parameter as a sum of pieces, each a rotor operator times a spin factor. */
import { AXIS, MOMENTUM, product, reducedMomentum, type RotorOperator } from '@spindrift/rotor';
import { chainsOf, spinFactor, type Chain, type Tensor } from './chains.js';
import type { Channel, Shape } from './channel.js';
import { IDENTITY } from './cores.js';
import type { ParameterCode } from './identifier.js';
import { sideOf, signedL, type Molecule } from './molecule.js';

export interface Piece {
  readonly key: string;
  readonly operator: RotorOperator;
  readonly reach: number;
  readonly spinFactor: Channel['spinFactor'];
  /** A further factor, which the symmetry of a ring of spins gives to each element. */
  readonly ringFactor?: Shape['signed'];
}

type SpinFactor = Channel['spinFactor'];

const AXIAL = product(MOMENTUM.z, AXIS.z);
const FIRST_SPIN: Tensor = { rotorRank: 1, spins: [{ index: 0, rank: 1 }], rank: 0 };
const firstSpin: SpinFactor = (bra, ket) => spinFactor(FIRST_SPIN, bra, ket);

/** The chains with N + step that N·S and NzSz can reach. They change Itot only if S is a part of it. */
function neighboursOf(chain: Chain, step: number): Chain[] {
  const { family, quanta } = chain;
  const n = quanta[0] + step;
  if (family.equivalent === 2 && family.spins.length === 2)
    return chainsOf(family, quanta[2]).filter((other) => other.quanta[0] === n);
  return n < 0 ? [] : [{ ...chain, quanta: quanta.with(0, n) }];
}

const sumOver = (chains: readonly Chain[], term: (chain: Chain) => number): number =>
  chains.reduce((sum, chain) => sum + term(chain), 0);

/** O∘(NzSz) as a sum over the N between the two factors. */
function withAxial(piece: Piece): Piece[] {
  const { key, operator, reach, spinFactor: own } = piece;
  const [{ at: axial }] = AXIAL.bands;
  return [-1, 0, 1].flatMap((step) =>
    [true, false].map((isFirst): Piece => {
      const bands = operator.bands.map(({ deltaK, at }) => ({
        deltaK,
        at(nBra: number, n: number, k: number): number {
          const between = (isFirst ? n : nBra) + step;
          if (Math.abs(isFirst ? k : k + deltaK) > between || Math.abs(between - (isFirst ? nBra : n)) > reach)
            return 0;
          return (
            (isFirst
              ? at(nBra, between, k) * axial(between, n, k)
              : axial(nBra, between, k + deltaK) * at(between, n, k)) / 2
          );
        },
      }));
      return {
        ...piece,
        key: `${key} axial ${step} ${isFirst}`,
        operator: { ...operator, bands },
        reach: reach + 1,
        spinFactor: (bra, ket) =>
          isFirst
            ? sumOver(neighboursOf(ket, step), (between) => own(bra, between) * firstSpin(between, ket))
            : sumOver(neighboursOf(bra, step), (between) => firstSpin(bra, between) * own(between, ket)),
      };
    }),
  );
}

/** The spin factor of O·(N·S)^power. */
function timesSpinRotation(own: SpinFactor, power: number): SpinFactor {
  if (power === 0) return own;
  const lower = timesSpinRotation(own, power - 1);
  return (bra, ket) =>
    reducedMomentum(ket.quanta[0], 1) *
    sumOver(neighboursOf(ket, 0), (between) => lower(bra, between) * firstSpin(between, ket));
}

/** ∘ (N²)^nsq (N·S)^ns, which does not factorise into a rotor and a spin part. */
function withSpinRotation(piece: Piece, nsq: number, ns: number): Piece {
  const right = timesSpinRotation(piece.spinFactor, ns);
  const left = timesSpinRotation((ket, bra) => piece.spinFactor(bra, ket), ns);
  const square = ({ quanta: [n] }: Chain): number => (n * (n + 1)) ** nsq;
  return {
    ...piece,
    key: `${piece.key} N·S ${nsq} ${ns}`,
    spinFactor: (bra, ket) => (square(bra) * left(ket, bra) + right(bra, ket) * square(ket)) / 2,
  };
}

/**
 * Between the states even + i·t·odd of a ring, an operator of the sites 0 and `distance` has the phase
 * exp(iψ), ψ = π·distance·Δ(K − l)/n, which goes when the axes are turned to lie between the two sites.
 * SPCAT halves the elements that change K − l modulo n, and published constants depend on that.
 */
function ringFactorOf({ states }: Molecule, [left, right]: readonly number[], distance: number): Shape['signed'] {
  return ({ bra, ket }, kBra, k) => {
    const [a, b] = [states[bra], states[ket]];
    const step = kBra - signedL(states, bra) - k + signedL(states, ket);
    const angle = (Math.PI * distance * step) / a.fold;
    const wave = (left === right ? Math.cos(angle) : (right - left) * Math.sin(angle)) / (step % a.fold ? 2 : 1);
    return Math.abs(wave) < 1e-12 ? 0 : wave * (left ? sideOf(a, kBra) : 1) * (right ? sideOf(b, k) : 1);
  };
}

/** `distance` is set if the operator acts on a ring of spins: that between its two sites, or 0 for one. */
export function piecesOf(
  { i1, i2, ns, nsq }: ParameterCode,
  operator: RotorOperator,
  molecule: Molecule,
  distance: number | undefined,
): Piece[] {
  const named = i1 === 0 ? [] : i2 === 0 ? [i1] : [i1, i2].sort();
  const isSame = i1 > 0 && i1 === i2;
  const spins: Tensor['spins'] = !isSame
    ? named.map((i) => ({ index: i - 1, rank: 1 }))
    : operator.rank === 2
      ? [{ index: i1 - 1, rank: 2 }]
      : [];
  const norm = (bra: Chain, ket: Chain): number => {
    const spin = Math.max(bra.family.spins.at(i1 - 1) ?? 0, ket.family.spins.at(i1 - 1) ?? 0);
    return spin < 1 ? 0 : (operator.rank === 0 ? spin * (spin + 1) : 1) / (2 * spin * (2 * spin - 1));
  };
  const pieceOf = (parts?: readonly [number, number]): Piece => {
    const tensor: Tensor = { rotorRank: operator.rank, spins, rank: 0, parts };
    const plain: SpinFactor = (bra, ket) =>
      operator.rank === 0 && spins.length === 0
        ? Number(
            bra.family === ket.family &&
              bra.multiplet === ket.multiplet &&
              bra.quanta.every((value, i) => value === ket.quanta[i]),
          )
        : spinFactor(tensor, bra, ket);
    return {
      key: named.length === 0 ? '' : `${operator.rank} ${named.join()} ${parts?.join() ?? ''}`,
      operator,
      reach: operator.rank,
      spinFactor: isSame ? (bra, ket) => norm(bra, ket) * plain(bra, ket) : plain,
      ringFactor: parts && ringFactorOf(molecule, parts, distance ?? 0),
    };
  };
  const PARTS = [
    [0, 0],
    [1, 1],
    [0, 1],
    [1, 0],
  ] as const;
  const cores =
    distance === undefined || spins.length === 0 ? [pieceOf()] : PARTS.slice(0, distance > 0 ? 4 : 2).map(pieceOf);
  const axial: Piece = { key: '1 1 ', operator: AXIAL, reach: 1, spinFactor: firstSpin };
  const pieces = ns < 5 ? cores : operator === IDENTITY && named.length === 0 ? [axial] : cores.flatMap(withAxial);
  return ns % 5 === 0 ? pieces : pieces.map((piece) => withSpinRotation(piece, nsq, ns % 5));
}
