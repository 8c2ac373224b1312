/** What a plot shows, as plain data. The SVG, the page and the terminal all draw from this. */

export interface Axis {
  readonly name: string;
  readonly unit: string;
  readonly log?: boolean;
  readonly reverse?: boolean;
  /** Words in place of the numbers 0, 1, 2, … */
  readonly categories?: readonly string[];
}

export interface Series {
  readonly style: 'line' | 'area' | 'points' | 'sticks' | 'levels' | 'bars';
  /** Without one it stays out of the legend. */
  readonly name?: string;
  readonly colour: string;
  readonly dashes?: string;
  /** Broad and pale, so that it shows behind a line that follows it. */
  readonly isBackdrop?: boolean;
  /** NaN is a gap. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly error?: readonly number[];
  /** Of an area: the height on which it stands. */
  readonly base?: number;
  /** Of each level or bar, along x. */
  readonly halfWidth?: readonly number[];
}

export interface ColourMap {
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** A row for each `y`. */
  readonly z: readonly number[];
  readonly axis: Axis;
  /** Drawn as lines of equal height, in place of colours. */
  readonly isContoured?: boolean;
  /** Of a texture, whose `z` is the height of a unit vector. */
  readonly wheel?: {
    /** For each `z`, in turns. */
    readonly azimuth: readonly number[];
    /** x, y and the vector's extent along both. */
    readonly arrows: readonly (readonly number[])[];
  };
}

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly map?: ColourMap;
  /** A strip underneath, on the same x axis. */
  readonly residual?: Pick<Panel, 'y' | 'series'>;
}

export type Range = readonly [number, number];
