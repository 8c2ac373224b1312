/** From IDPAR to operators. */
import { timesI, type RotorOperator } from '@spindrift/rotor';
import { remembered } from '../arrays.js';
import { byKet, type Channel, type Factor, type Shape } from './channel.js';
import { coreOf } from './cores.js';
import { tabulated } from './elements.js';
import { isConstant, statePairs, UnknownOperator, VoidOperator, type ParameterCode } from './identifier.js';
import { linksOf } from './links.js';
import type { Molecule, State } from './molecule.js';
import { piecesOf } from './pieces.js';
import { eulerFactor, fourierFactor, fourierOf, type Constants } from './series.js';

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
  const pairs = declared.filter((pair) => i1 === 0 || i1 !== i2 || spinOf(pair, i1) >= 1);
  if (pairs.length === 0) throw new VoidOperator(`is quadratic in spin ${i1}, which is 1/2`);
  return pairs;
}

/** If the operator acts on a ring of spins: how many sites lie between its two spins there, or 0 for one. */
function distanceOf({ i1, i2 }: ParameterCode, { spins, equivalent }: State): number | undefined {
  const first = spins.length - equivalent + 1;
  const sites = [i1, i2].filter((i) => equivalent > 2 && i >= first).map((i) => i - first);
  if (sites.length === 0) return undefined;
  if (Math.min(...sites) > 0 || 2 * Math.max(...sites) > equivalent)
    throw new VoidOperator(
      `acts on equivalent spins, whose parameters are given once: for spin ${first}, and for its pairs with the spins up to ${first + (equivalent >> 1)}`,
    );
  return Math.max(...sites);
}

function both(a: Shape['signed'], b: Shape['signed']): Shape['signed'] {
  return a && b ? (link, kBra, k) => a(link, kBra, k) * b(link, kBra, k) : (a ?? b);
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
  if (euler > 0 && isProjector)
    throw new VoidOperator('is a projector, whose KSQ cannot also be a term of an Euler series');
  if (molecule.forcesPhase && type >= 12)
    throw new UnknownOperator(
      'depends on PHASE, and only the standard phases are supported; set the last digit of XOPT to 0',
    );
  const isCommutator = i1 === 0 && i2 > 0;
  const spinCode = isCommutator ? { ...code, i1: i2, i2: 0 } : code;
  const core = coreOf(type, Math.sign(spinCode.i1) + Math.sign(spinCode.i2), molecule.isOblate);
  const { order, isSine } = fourierOf(code.fourier);
  const pairs = pairsWithSpins(spinCode, molecule);
  const { states, hasExplicitLz } = molecule;
  // Given for l < 0, a projector splits the pair: it has the sign of K·l.
  const splits = isProjector && states[pairs[0][0]].lSign < 0;
  const signed = both(
    code.fourier > 0 ? fourierFactor(order, isSine, molecule, constants) : undefined,
    splits ? (_, __, k) => Math.sign(k) : undefined,
  );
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
    if (euler === 0) return undefined;
    const [a, b] = [1, 0].map((own) => constants(89 + 2 * euler, own, 1 - own, v1, v2) ?? 0);
    const isScalar = type === 0 && (code.type === 90 || i1 + i2 + ns === 0);
    return eulerFactor(ksq, nsq, isScalar ? 0 : 1, a, b);
  };
  const powers = { ksq: isProjector || euler > 0 ? 0 : ksq, nsq: euler > 0 || ns % 5 > 0 ? 0 : nsq };
  const operator = isCommutator ? timesI(commuted(core.operator)) : core.operator;
  const distances = pairs.map(([v]) => distanceOf(spinCode, states[v]));
  for (const distance of new Set(distances))
    for (const piece of piecesOf(euler > 0 ? { ...spinCode, nsq: 0 } : spinCode, operator, molecule, distance)) {
      const { key, reach, spinFactor, ringFactor } = piece;
      const channel = remembered(channels, key, (): Channel => ({
        id: channels.size,
        reach,
        isRotor: key === '',
        isDipole: false,
        spinFactor,
        shapes: new Map(),
      }));
      const own = pairs.filter((_, i) => distances[i] === distance);
      for (const group of euler > 0 ? own.map((pair) => [pair]) : [own]) {
        const links = group.flatMap(linksFor);
        // The spins that it acts on matter to the rotor's elements only by their number.
        const kind = key === '' || ringFactor || ns >= 5 ? [key, ns >= 5] : Math.sign(i1) + Math.sign(i2);
        const shapeKey = JSON.stringify([type, kind, isCommutator, code.fourier, splits, links]);
        const shape = remembered(channel.shapes, shapeKey, () => ({
          key: shapeKey,
          operator: tabulated(piece.operator),
          links: byKet(links),
          signed: both(signed, ringFactor),
          turnsSpins: ringFactor !== undefined,
          members: [],
        }));
        shape.members.push({ line, scale, ksq: powers.ksq, nsq: powers.nsq, factor: factorFor(group[0]) });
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
