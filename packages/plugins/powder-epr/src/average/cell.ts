import type { Line } from '../lines/segment.js';
import type { Splines } from '../lines/splines.js';

/** What is known at one direction. */
export interface NodeLines {
  /** As in `Node`, or the weight of a single direction; times that of the block. */
  readonly density: number;
  /** By transition, and then by position. */
  readonly lines: readonly Line[];
  /** In a field sweep. */
  readonly splines?: Splines;
}

export interface Resolution {
  /** The FWHM of the narrowest line, in the unit of the axis. */
  readonly width: number;
  readonly tolerance: number;
}

/** As a share of the line width, how far flat pieces may lie from the curved lines that they stand for. */
export function allowedSag(nodes: number, tolerance: number): number {
  return (nodes === 3 ? 0.002 : 0.01) * (tolerance / 0.003) ** 0.75;
}
