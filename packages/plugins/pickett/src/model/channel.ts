/** Operators, merged: a channel has one spin factor, and a shape's members differ only in functions of N and |K|. */
import type { RotorOperator } from '@spindrift/rotor';
import type { Chain } from './chains.js';
import type { Link } from './links.js';

/** A function of the bra's and the ket's N and K. */
export type Factor = (nBra: number, kBra: number, n: number, k: number) => number;

export interface Member {
  /** The line of the file, from 0. */
  readonly line: number;
  readonly scale: number;
  /** The powers of K² and N², each averaged between bra and ket. */
  readonly ksq: number;
  readonly nsq: number;
  readonly factor: Factor | undefined;
}

export interface Shape {
  /** Shapes with the same key have the same elements, in whatever channel. */
  readonly key: string;
  readonly operator: RotorOperator;
  /** By the ket's state. */
  readonly links: readonly (readonly Link[] | undefined)[];
  /** Of signed K, for each link. */
  readonly signed: ((link: Link, kBra: number, k: number) => number) | undefined;
  /** A ring of spins takes up the change of K − l, so that need not be a multiple of the fold. */
  readonly turnsSpins: boolean;
  readonly members: Member[];
}

export interface Channel {
  readonly id: number;
  /** The largest change of N. */
  readonly reach: number;
  /** It acts on no spin. */
  readonly isRotor: boolean;
  readonly isDipole: boolean;
  readonly spinFactor: (bra: Chain, ket: Chain) => number;
  readonly shapes: Map<string, Shape>;
}

export function byKet(links: readonly Link[]): Link[][] {
  const lists: Link[][] = [];
  for (const link of links) (lists[link.ket] ??= []).push(link);
  return lists;
}
