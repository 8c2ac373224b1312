/** From IDPAR to operators. */
import { AXIS, isTriangle, MOMENTUM, product, timesI, type RotorOperator } from '@spindrift/rotor';
import { spinFactor, spinRotation, type Chain, type Tensor } from './chains.js';
import { byKet, remembered, type Channel, type Factor } from './channel.js';
import { coreOf, IDENTITY } from './cores.js';
import { isConstant, statePairs, UnknownOperator, VoidOperator, type ParameterCode } from './identifier.js';
import { tabulated } from './elements.js';
import { linksOf } from './links.js';
import type { Molecule } from './molecule.js';
import { eulerFactor, fourierFactor, fourierOf, type Constants } from './series.js';

/** A rotor operator times its spin factor. */
interface Piece {
  readonly key: string;
  readonly operator: RotorOperator;
  readonly reach: number;
  readonly spinFactor: Channel['spinFactor'];
}

const AXIAL = product(MOMENTUM.z, AXIS.z);
const AXIAL_TENSOR: Tensor = { rotorRank: 1, spins: [{ index: 0, rank: 1 }], rank: 0 };

/** O∘(NzSz) as a sum over the N between the two factors. */
function withAxial({ key, operator, reach, spinFactor: own }: Piece): Piece[] {
  const moved = ({ family, quanta }: Chain, step: number): Chain | undefined =>
    isTriangle(quanta[0] + step, family.spins[0], quanta[1])
      ? { family, quanta: quanta.with(0, quanta[0] + step) }
      : undefined;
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
        key: `${key} axial ${step} ${isFirst}`,
        operator: { ...operator, bands },
        reach: reach + 1,
        spinFactor(bra, ket) {
          const between = moved(isFirst ? ket : bra, step);
          if (!between) return 0;
          return isFirst
            ? own(bra, between) * spinFactor(AXIAL_TENSOR, between, ket)
            : spinFactor(AXIAL_TENSOR, bra, between) * own(between, ket);
        },
      };
    }),
  );
}

/** ∘ (N²)^nsq (N·S)^ns, which does not factorise into a rotor and a spin part. */
function withSpinRotation(piece: Piece, nsq: number, ns: number): Piece {
  const at = (chain: Chain): number => (chain.quanta[0] * (chain.quanta[0] + 1)) ** nsq * spinRotation(chain) ** ns;
  return {
    ...piece,
    key: `${piece.key} N·S ${nsq} ${ns}`,
    spinFactor: (bra, ket) => (piece.spinFactor(bra, ket) * (at(bra) + at(ket))) / 2,
  };
}

/** The pairs of states that have the spins which the operator needs. */
function pairsWithSpins(code: ParameterCode, molecule: Molecule): [number, number][] {
  const { i1, i2, ns } = code;
  const needed = [i1, i2, ns > 0 ? 1 : 0].filter((i) => i > 0);
  const spinOf = (pair: readonly number[], i: number): number =>
    Math.max(...pair.map((v) => molecule.states[v].spins.at(i - 1) ?? 0));
  const all = statePairs(code, molecule);
  const declared = all.filter((pair) => needed.every((i) => spinOf(pair, i) > 0));
  if (declared.length === 0)
    throw new VoidOperator(`acts on spin ${Math.max(...needed)}, which SPIND does not declare for its states`);
  if (ns > 0 && declared.flat().some((v) => molecule.states[v].hasTotal && molecule.states[v].spins.length === 2))
    throw new UnknownOperator('has a power of N·S, which is not supported for a spin that is coupled to Itot');
  const pairs = declared.filter((pair) => i1 === 0 || i1 !== i2 || spinOf(pair, i1) >= 1);
  if (pairs.length === 0) throw new VoidOperator(`is quadratic in spin ${i1}, which is 1/2`);
  return pairs;
}

function piecesOf({ i1, i2, ns, nsq }: ParameterCode, operator: RotorOperator): Piece[] {
  const named = i1 === 0 ? [] : i2 === 0 ? [i1] : [i1, i2].sort();
  const isSame = i1 > 0 && i1 === i2;
  const spins: Tensor['spins'] = !isSame
    ? named.map((i) => ({ index: i - 1, rank: 1 }))
    : operator.rank === 2
      ? [{ index: i1 - 1, rank: 2 }]
      : [];
  const tensor: Tensor = { rotorRank: operator.rank, spins, rank: 0 };
  const norm = (bra: Chain, ket: Chain): number => {
    const spin = Math.max(bra.family.spins.at(i1 - 1) ?? 0, ket.family.spins.at(i1 - 1) ?? 0);
    return spin < 1 ? 0 : (operator.rank === 0 ? spin * (spin + 1) : 1) / (2 * spin * (2 * spin - 1));
  };
  const isPlain = operator.rank === 0 && spins.length === 0;
  const plain = (bra: Chain, ket: Chain): number =>
    isPlain
      ? Number(bra.family === ket.family && bra.quanta.every((value, i) => value === ket.quanta[i]))
      : spinFactor(tensor, bra, ket);
  const core: Piece = {
    key: named.length === 0 ? '' : `${operator.rank} ${named.join()}`,
    operator,
    reach: operator.rank,
    spinFactor: isSame ? (bra, ket) => norm(bra, ket) * plain(bra, ket) : plain,
  };
  const axial: Piece = {
    key: '1 1',
    operator: AXIAL,
    reach: 1,
    spinFactor: (bra, ket) => spinFactor(AXIAL_TENSOR, bra, ket),
  };
  const pieces = ns < 5 ? [core] : operator === IDENTITY && named.length === 0 ? [axial] : withAxial(core);
  return ns % 5 === 0 ? pieces : pieces.map((piece) => withSpinRotation(piece, nsq, ns % 5));
}

/** Adds the operator of one parameter line to the channels. `scale` turns its value into MHz. */
export function addTerm(
  channels: Map<string, Channel>,
  line: number,
  code: ParameterCode,
  scale: number,
  molecule: Molecule,
  constants: Constants,
): void {
  if (isConstant(code)) return;
  const { i1, i2, ksq, nsq, ns } = code;
  const isProjector = code.type >= 80 && code.type < 90;
  const euler = code.type >= 90 ? code.euler || (code.type - 88) / 2 : code.euler;
  const type = isProjector ? 0 : code.type > 90 ? 3 + (code.type - 90) / 2 : code.type % 90;
  if (euler > 5) throw new UnknownOperator('has EX above 5');
  if (euler > 0 && (ns % 5 > 0 || isProjector))
    throw new UnknownOperator('has an Euler series with N·S or a projector, which is not supported');
  const isCommutator = i1 === 0 && i2 > 0;
  const spinCode = isCommutator ? { ...code, i1: i2, i2: 0 } : code;
  const core = coreOf(type, Math.sign(spinCode.i1) + Math.sign(spinCode.i2), molecule.isOblate);
  const { order, isSine } = fourierOf(code.fourier);
  const signed = code.fourier > 0 ? fourierFactor(order, isSine, molecule, constants) : undefined;
  const pairs = pairsWithSpins(spinCode, molecule);
  const { states, hasExplicitLz } = molecule;
  const linksFor = ([v1, v2]: [number, number]): ReturnType<typeof linksOf> => {
    const isLower = states[v1].lSign < 0 && states[v2].lSign < 0;
    const keepsL = states[v1].lSign === states[v2].lSign;
    const isExplicit = keepsL && (hasExplicitLz || isProjector);
    if (isLower && !isExplicit)
      throw new VoidOperator('is given for the state with l < 0; give it for its partner, or set NEWLZ');
    const isDoubled = states[v1].lSign !== 0 || states[v2].lSign !== 0;
    const hasLz =
      isDoubled &&
      keepsL &&
      (isExplicit ? isLower : (core.isMirrorOdd !== isSine) !== (states[v1].isOdd !== states[v2].isOdd));
    const [a, b] = [v1, v2].map((v) => (isLower ? (states[v].partner ?? v) : v));
    return linksOf(molecule, a, b, { phase: Number((core.isOddOrder !== isSine) !== isCommutator), hasLz });
  };
  const factorFor = ([v1, v2]: [number, number]): Factor | undefined => {
    const k0 = 10 * (code.type - 80) + ksq;
    if (isProjector) return (_, kBra, __, k) => Number(kBra === k0 && k === k0);
    const denominator = (a: number, b: number): number => constants(89 + 2 * euler, a, b, v1, v2) ?? 0;
    return euler > 0
      ? eulerFactor(ksq, nsq, type === 0 && i1 + i2 === 0 ? 0 : 1, denominator(1, 0), denominator(0, 1))
      : undefined;
  };
  const powers = { ksq: isProjector || euler > 0 ? 0 : ksq, nsq: euler > 0 || ns % 5 > 0 ? 0 : nsq };
  for (const piece of piecesOf(spinCode, isCommutator ? timesI(commuted(core.operator)) : core.operator)) {
    const { key, reach } = piece;
    const operator = tabulated(piece.operator);
    const channel = remembered(channels, key, (): Channel => ({
      id: channels.size,
      reach,
      isRotor: key === '',
      isDipole: false,
      spinFactor: piece.spinFactor,
      shapes: new Map(),
    }));
    for (const group of euler > 0 ? pairs.map((pair) => [pair]) : [pairs]) {
      const links = group.flatMap(linksFor);
      const shapeKey = JSON.stringify([type, ns >= 5, isCommutator, code.fourier, links]);
      const shape = remembered(channel.shapes, shapeKey, () => ({
        operator,
        links: byKet(links),
        signed,
        members: [],
      }));
      shape.members.push({ line, scale, ...powers, factor: factorFor(group[0]) });
    }
  }
}

/** [N², O]/2 */
export function commuted({ bands, ...rest }: RotorOperator): RotorOperator {
  return {
    ...rest,
    bands: bands.map(({ deltaK, at }) => ({
      deltaK,
      at: (nBra, n, k) => ((nBra * (nBra + 1) - n * (n + 1)) / 2) * at(nBra, n, k),
    })),
  };
}
