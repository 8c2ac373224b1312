/** From IDIP to operators. */
import {
  AXIS,
  MOMENTUM,
  product,
  ROTATION_VECTOR,
  scaled,
  sum,
  symmetrised,
  timesI,
  type BodyAxis,
  type RotorOperator,
} from '@spindrift/rotor';
import { remembered } from '../arrays.js';
import { DEBYE_PER_MAGNETON } from '../units.js';
import { spinFactor, type Tensor } from './chains.js';
import { byKet, type Channel } from './channel.js';
import { bodyAxis, coreOf, IDENTITY } from './cores.js';
import { tabulated } from './elements.js';
import { statePairs, UnknownOperator, VoidOperator, type DipoleCode } from './identifier.js';
import { linksOf } from './links.js';
import type { Molecule } from './molecule.js';
import { fourierFactor, type Constants } from './series.js';
import { commuted } from './terms.js';

const ACROSS = { x: ['y', 'z'], y: ['z', 'x'], z: ['x', 'y'] } as const;
const minus = (operator: RotorOperator): RotorOperator => scaled(-1, operator);
const mixed = (g: BodyAxis, h: BodyAxis): RotorOperator => symmetrised(AXIS[g], MOMENTUM[h]);
/** Ny² − Nx² */
const ASYMMETRY = sum(product(MOMENTUM.y, MOMENTUM.y), minus(product(MOMENTUM.x, MOMENTUM.x)));

/** Σ T_gh φg Ph for the symmetric tensor of TYP 1 or 2, where P is N or a spin. */
function tensorMoment(type: number, axis: BodyAxis | undefined, hasSpin: boolean): RotorOperator {
  // With a spin, Σ T_gh φg Sh = −√(5/3) [T × S]¹, where T·T²(P, Q) is the operator of a parameter with two spins.
  const spinTensor = (code: number, factor: number): RotorOperator =>
    scaled(-Math.sqrt(5 / 3) * factor, coreOf(code, 2, false).operator);
  if (axis) {
    const [g, h] = ACROSS[axis];
    return hasSpin ? spinTensor({ z: 21, y: 41, x: 61 }[axis], 1) : sum(mixed(g, h), mixed(h, g));
  }
  if (type === 1)
    return hasSpin ? spinTensor(1, 1.5) : scaled(0.5, sum(scaled(3, mixed('z', 'z')), minus(ROTATION_VECTOR)));
  return hasSpin ? spinTensor(4, 0.5) : sum(mixed('y', 'y'), minus(mixed('x', 'x')));
}

/** The second-order Herman-Wallis operator of TYP 6. */
function cubicMoment(axis: BodyAxis): RotorOperator {
  const twice = (g: BodyAxis, h: BodyAxis): RotorOperator =>
    scaled(2, symmetrised(AXIS[g], symmetrised(MOMENTUM[g], MOMENTUM[h])));
  const first = symmetrised(AXIS[axis], ASYMMETRY);
  if (axis === 'z') return scaled(2 / Math.sqrt(6), sum(first, twice('y', 'z'), minus(twice('x', 'z'))));
  return sum(first, axis === 'x' ? twice('y', 'x') : minus(twice('x', 'y')));
}

/** The signs of TYP 1, 2, 5, 6, 8 and 11 are those of SPCAT. */
function momentOf({ type, spin }: DipoleCode, axis: BodyAxis | undefined): RotorOperator {
  const plain = axis ? AXIS[axis] : spin > 0 ? IDENTITY : ROTATION_VECTOR;
  const tensor = (code: number): RotorOperator => {
    const moment = tensorMoment(code, axis, spin > 0);
    return axis ? minus(timesI(moment)) : moment;
  };
  if (type === 1 || type === 2) return tensor(type);
  if (type === 11) return minus(commuted(tensor(2)));
  if (type === 12) return symmetrised(MOMENTUM.z, timesI(tensor(2)));
  if (type === 5) return axis ? minus(commuted(plain)) : product(MOMENTUM.z, AXIS.z);
  if (type === 6) return axis ? minus(cubicMoment(axis)) : symmetrised(plain, ASYMMETRY);
  if (type === 8) return timesI(axis === 'x' || axis === 'y' ? minus(plain) : plain);
  if (type === 10) return commuted(commuted(plain));
  if (type > 12) throw new UnknownOperator(`has the unknown TYP ${type}`);
  return plain;
}

/** Such an operator has its elements from the lower state to the higher, and their opposites the other way. */
export function isAntiHermitian({ type, symmetry }: DipoleCode): boolean {
  return type === 8 || (symmetry > 0 ? [1, 2, 5] : [11]).includes(type);
}

/** Adds the operator of one line of the `.int` file to the channels. */
export function addDipole(
  channels: Map<string, Channel>,
  line: number,
  code: DipoleCode,
  molecule: Molecule,
  constants: Constants,
): void {
  const { symmetry, spin, type, fourier } = code;
  if (symmetry > 3) throw new UnknownOperator(`has the unknown SYM ${symmetry}`);
  const { states, isOblate } = molecule;
  const axis = symmetry > 0 ? bodyAxis(symmetry - 1, isOblate) : undefined;
  const pairs = statePairs(code, molecule).filter(
    (pair) => spin === 0 || pair.some((v) => (states[v].spins.at(spin - 1) ?? 0) > 0),
  );
  if (pairs.length === 0) throw new VoidOperator(`acts on spin ${spin}, which SPIND does not declare for its states`);
  if (pairs.some((pair) => pair.every((v) => states[v].lSign < 0)))
    throw new VoidOperator('is given for the state with l < 0; one dipole, given for its partner, serves both');
  const operator = momentOf(code, axis);
  const tensor: Tensor = { rotorRank: operator.rank, spins: spin > 0 ? [{ index: spin - 1, rank: 1 }] : [], rank: 1 };
  const channel = remembered(channels, `${operator.rank} ${spin}`, (): Channel => ({
    id: -1 - channels.size,
    reach: operator.rank,
    isRotor: false,
    isDipole: true,
    shapes: new Map(),
    spinFactor: (bra, ket) => spinFactor(tensor, bra, ket),
  }));
  const links = pairs.flatMap(([v1, v2]) => {
    const turn = Number(v1 !== v2 && isAntiHermitian(code));
    return linksOf(molecule, v1, v2, { phase: turn, hasLz: false }).map((link) => ({
      ...link,
      phase: link.phase - turn,
    }));
  });
  const signed = type === 7 || type === 8 ? fourierFactor(fourier, type === 8, molecule, constants) : undefined;
  const member = {
    line,
    scale: axis ? 1 : DEBYE_PER_MAGNETON,
    ksq: Number(type === 4),
    nsq: type === 3 ? 1 : type === 9 ? 2 : 0,
    factor: undefined,
  };
  channel.shapes.set(String(line), {
    key: `dipole ${line}`,
    operator: tabulated(operator),
    links: byKet(links),
    signed,
    turnsSpins: false,
    members: [member],
  });
}
