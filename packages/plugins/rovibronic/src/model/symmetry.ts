/**
 * Point groups of tops. An operation acts on rotational functions as its proper part does, and the rovibronic symmetry
 * is the product of that and the vibronic one. Under C₂ about y, |N K⟩ becomes (−1)^(N+K) |N −K⟩.
 */
import { JobError, quoted, suggest } from '@spindrift/core';
import { minusOneTo } from '@spindrift/rotor';
import { REPRESENTATIONS, type Axis, type Model } from './model.js';

type Frame = Pick<Model, 'type' | 'pointGroup' | 'representation' | 'c2zAxis' | 'c2xAxis'>;
export const modulo = (value: number, order: number): number => ((value % order) + order) % order;

/** A group of asymmetric tops. Bit i of a symmetry is set if it is odd under generator i. */
export interface AbelianGroup {
  readonly names: readonly string[];
  readonly weightNames: readonly string[];
  readonly generators: readonly { readonly axis?: Axis; readonly isProper: boolean }[];
}

/** Generators are the identity (1) or C₂ about z or y; a minus sign adds the inversion. */
const ABELIAN: Readonly<Record<string, readonly [generators: string, names: string]>> = {
  C1: ['', 'A'],
  Ci: ['-1', 'Ag Au'],
  C2: ['z', 'A B'],
  Cs: ['-z', "A' A''"],
  D2: ['z y', 'A B2 B1 B3'],
  C2v: ['z -y', 'A1 B1 A2 B2'],
  C2h: ['z -1', 'Ag Bg Au Bu'],
  D2h: ['z y -1', 'Ag B2g B1g B3g Au B2u B1u B3u'],
};

export function abelianGroup({ pointGroup, c2zAxis, c2xAxis }: Frame): AbelianGroup {
  if (!Object.hasOwn(ABELIAN, pointGroup))
    throw new JobError(
      [],
      `${quoted(pointGroup)} is no point group of an asymmetric top; ${suggest(pointGroup, Object.keys(ABELIAN))}`,
    );
  const [generators, names] = ABELIAN[pointGroup];
  const y = (['a', 'b', 'c'] as const).find((axis) => axis !== c2zAxis && axis !== c2xAxis);
  return {
    names: names.split(' '),
    weightNames: ['ee', 'eo', 'oe', 'oo'],
    generators: (generators.match(/\S+/g) ?? []).map((word) => ({
      axis: word.endsWith('z') ? c2zAxis : word.endsWith('y') ? y : undefined,
      isProper: !word.startsWith('-'),
    })),
  };
}

/** Whether the Wang function |N K⟩ + wang·|N −K⟩ is odd (1) or even (0) under C₂ about an axis. */
export function oddUnder({ representation }: Frame, axis: Axis, n: number, k: number, wang: number): number {
  const index = REPRESENTATIONS[representation].indexOf(axis);
  return (index === 2 ? k : n + index * k + Number(wang < 0)) & 1;
}

/** The characters of a symmetry: exp(2πi·m/order) under the principal operation, and signs under the other two. */
export interface Characters {
  readonly m: number;
  /** Under σ(xz) in Cnv, and else under C₂ about y. For an E state it is the phase with which l is reversed. */
  readonly flip: number;
  /** Under σh or the inversion, whichever the names show. */
  readonly third: number;
}

/** A group of symmetric tops. */
export interface AxialGroup {
  readonly names: readonly string[];
  readonly weightNames: readonly string[];
  readonly fold: number;
  /** Of Cn or, in Dnd with even n, of S2n. */
  readonly order: number;
  /** What K = 1 adds to m. */
  readonly step: number;
  /** Whether the third operation is σh, under which odd K is odd. */
  readonly hasPlane: boolean;
  /** The symmetry of the space-fixed electric dipole. */
  readonly dipole: Characters;
  nameOf(this: void, characters: Characters): string;
  charactersOf(this: void, name: string): Characters;
}

export function axialGroup({ pointGroup }: Frame): AxialGroup {
  const [, letter, digit, suffix] = /^([CD])([2-6])([vhd]?)$/.exec(pointGroup) ?? [];
  const fold = Number(digit);
  if (!letter || (letter === 'C') !== (suffix === 'v') || (fold === 2 && suffix !== 'd'))
    throw new JobError(
      [],
      `${quoted(pointGroup)} is no point group of a symmetric top; expected Cnv, Dn, Dnh or Dnd with n from 3 to 6, or D2d`,
    );
  const isImproper = suffix === 'd' && fold % 2 === 0;
  const order = isImproper ? 2 * fold : fold;
  const hasPlane = suffix === 'h' && fold % 2 === 1;
  const marks = hasPlane ? ["'", "''"] : suffix === 'h' || (suffix === 'd' && !isImproper) ? ['g', 'u'] : [''];
  const nameOf = ({ m, flip, third }: Characters): string => {
    const t = Math.min(modulo(m, order), modulo(-m, order));
    const stem = t === 0 || 2 * t === order ? `${t ? 'B' : 'A'}${flip > 0 ? 1 : 2}` : `E${order > 4 ? t : ''}`;
    return stem + marks[third > 0 ? 0 : marks.length - 1];
  };
  const characters = new Map<string, Characters>();
  for (const [i, mark] of marks.entries())
    for (let m = 0; 2 * m <= order; m++) {
      // This phase makes ⟨l = ±1|T±1|0⟩ equal for both signs.
      const flips = m > 0 && 2 * m < order ? [letter === 'D' && mark !== 'g' && mark !== "''" ? 1 : -1] : [1, -1];
      for (const flip of flips)
        characters.set(nameOf({ m, flip, third: minusOneTo(i) }), { m, flip, third: minusOneTo(i) });
    }
  const names = [...characters.keys()];
  return {
    ...{ names, fold, order, hasPlane, nameOf },
    weightNames: [...new Set([...names, ...names.map((name) => name.replace(/[gu']+$/, ''))])],
    step: isImproper ? fold + 1 : 1,
    dipole: { m: isImproper ? fold : 0, flip: letter === 'C' ? -1 : 1, third: marks.length > 1 ? -1 : 1 },
    charactersOf: (name) => characters.get(name) as Characters,
  };
}

export const pointGroupOf = (frame: Frame): AbelianGroup | AxialGroup =>
  frame.type === 'symmetric-top' ? axialGroup(frame) : abelianGroup(frame);
