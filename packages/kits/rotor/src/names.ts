/** A constant of a top, and the Pickett parameter that is `factor` times it. */
export interface ConstantName {
  readonly name: string;
  /** IDPAR without its vibrational digits. */
  readonly code: number;
  readonly factor: number;
  /** Set if only one of Watson's reductions has the constant. */
  readonly reduction?: 'A' | 'S';
}

type Row = readonly [name: string, code: number, factor?: number];

function rows(list: readonly Row[], reduction?: 'A' | 'S'): ConstantName[] {
  return list.map(([name, code, factor = 1]) => ({ name, code, factor, ...(reduction && { reduction }) }));
}

/** The spin-free constants of an asymmetric top in the Ir representation, which is Pickett's prolate rotor. */
export const TOP_CONSTANTS: readonly ConstantName[] = [
  ...rows([
    ['Origin', 0],
    ['A', 100],
    ['B', 200],
    ['C', 300],
  ]),
  ...rows([
    ['DJ', 2, -1],
    ['DJK', 11, -1],
    ['DK', 20, -1],
  ]),
  ...rows([
    ['HJ', 3],
    ['HJK', 12],
    ['HKJ', 21],
    ['HK', 30],
  ]),
  ...rows([
    ['LJ', 4],
    ['LJJK', 13],
    ['LJK', 22],
    ['LKKJ', 31],
    ['LK', 40],
  ]),
  ...rows(
    [
      ['deltaJ', 401, -1],
      ['deltaK', 410, -1],
    ],
    'A',
  ),
  ...rows(
    [
      ['phiJ', 402],
      ['phiJK', 411],
      ['phiK', 420],
      ['lJ', 403],
      ['lJK', 412],
      ['lKJ', 421],
      ['lK', 430],
    ],
    'A',
  ),
  ...rows(
    [
      ['d1', 401],
      ['d2', 500],
      ['h1', 402],
      ['h2', 501],
      ['h3', 600],
      ['lJ', 403],
      ['lJK', 502],
      ['lKJ', 601],
      ['lK', 700],
    ],
    'S',
  ),
];
