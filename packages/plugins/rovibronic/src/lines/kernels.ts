/** Units of work on a model's lines: a list, chosen lines, or sticks on a grid. */
import { defineKernel, JobError, quoted } from '@spindrift/core';
import { withWorkspace, type LinearAlgebra, type Widths } from '@spindrift/numerics';
import { FieldLadder } from '../levels/fields.js';
import { SolvedShell, type Ladder, type Level } from '../levels/levels.js';
import { findLine } from '../levels/names.js';
import { Band, type BandInput, type LineVisitor, type Pair } from './band.js';
import { BandInFields, type FieldInput } from './in-fields.js';
import { EMISSION } from './intensity.js';
import { Spreader } from './spread.js';
import { Nodes, Sticks } from './sticks.js';

/** Changes of the terms by one standard error, in independent directions. */
export type Deviations = readonly (readonly (readonly [string, number])[])[];

export interface Unit extends BandInput {
  /** The first and last ⌊F⌋. */
  readonly span: readonly [number, number];
  readonly fields?: FieldInput;
}

/** What a unit saw, for warnings. */
export interface Findings {
  readonly lowest: Band['lowest'];
  readonly basis?: { readonly highestF: number; readonly change: number };
}

/** `upper` and `lower` are places in `levels`, and `thermal` is the intensity in cm a molecule. */
export const COLUMNS = [
  'position',
  'intensity',
  'strength',
  'einsteinA',
  'thermal',
  'error',
  'upper',
  'lower',
] as const;
export interface LineTable extends Findings {
  readonly rows: Float64Array;
  readonly levels: Level[];
}

class Sweep {
  readonly band: Band;
  readonly inFields?: BandInFields;

  constructor(
    readonly unit: Unit,
    algebra: LinearAlgebra,
  ) {
    this.band = new Band(unit, algebra);
    this.inFields = unit.fields && new BandInFields(this.band, unit.fields);
  }

  /** A pair without a visitor is passed over. */
  run(visitorOf: (pair: Pair) => LineVisitor | undefined): void {
    const { band, unit, inFields } = this;
    for (const pair of inFields?.pairs() ?? band.pairs(...unit.span)) {
      const [visit, left, right] = [visitorOf(pair), pair.left.ladder, pair.right.ladder];
      if (!visit) continue;
      if (left instanceof FieldLadder && right instanceof FieldLadder)
        band.forEachLine(pair, (a, b, ...rest) => {
          if (left.parents[a].f <= unit.jMax && right.parents[b].f <= unit.jMax) visit(a, b, ...rest);
        });
      else band.forEachLine(pair, visit);
    }
  }

  get findings(): Findings {
    const { band, inFields } = this;
    return { lowest: band.lowest, basis: inFields && { highestF: inFields.highestF, change: inFields.change } };
  }
}

export type End = readonly [ladder: Ladder, level: number];

class Recorder {
  readonly #rows: number[] = [];
  readonly #levels: Level[] = [];
  readonly #places = new WeakMap<Ladder, { places: Int32Array; shifts: Float64Array[] }>();

  constructor(
    readonly sweep: Sweep,
    readonly deviations: Deviations,
  ) {}

  #entry([ladder, level]: End): [place: number, shifts: number[]] {
    let known = this.#places.get(ladder);
    if (!known) {
      const shifts =
        ladder instanceof SolvedShell ? this.deviations.map((change) => ladder.shifts(new Map(change))) : [];
      this.#places.set(ladder, (known = { places: new Int32Array(ladder.energies.length).fill(-1), shifts }));
    }
    if (known.places[level] < 0) known.places[level] = this.#levels.push(ladder.describe(level)) - 1;
    return [known.places[level], known.shifts.map((own) => own[level])];
  }

  /** Without a pair the line is forbidden. A line that is named the wrong way up has a negative position. */
  add(upper: End, lower: End, pair: Pair | undefined, at: number): void {
    const { band } = this.sweep;
    const position = upper[0].energies[upper[1]] - lower[0].energies[lower[1]];
    const [[high, a], [low, b]] = position < 0 ? [lower, upper] : [upper, lower];
    const [size, top, bottom] = [Math.abs(position), band.sideOf(high), band.sideOf(low)];
    const count = band.channels.length;
    const sum = (factorOf: (c: number, polarized: number) => number): number =>
      pair
        ? band.strengthAt(
            pair,
            at,
            pair.polarizations.map((own, c) => factorOf(c % count, own)),
          )
        : 0;
    const [[first, up], [second, down]] = [this.#entry(upper), this.#entry(lower)];
    this.#rows.push(
      position,
      sum((c, polarized) => band.weights[c] * polarized) * band.factorOf(top, a, bottom, b, size),
      sum((_, polarized) => polarized),
      (EMISSION * size ** 3 * sum((c) => band.channels[c].dipole)) / (high.weights[a] * high.multiplicity),
      band.input.weight *
        size *
        sum((c, polarized) => band.channels[c].dipole * polarized) *
        (bottom.occupancy[b] - top.occupancy[a]),
      Math.hypot(...up.map((shift, i) => shift - down[i])),
      first,
      second,
    );
  }

  get table(): LineTable {
    return { rows: Float64Array.from(this.#rows), levels: this.#levels, ...this.sweep.findings };
  }
}

export const listLines = defineKernel({
  cpu(unit: Unit & { deviations: Deviations }, { linearAlgebra }): LineTable {
    const sweep = new Sweep(unit, linearAlgebra);
    const recorder = new Recorder(sweep, unit.deviations);
    sweep.run((pair) => (a, b, at, position) => {
      const ends: End[] = [
        [pair.left.ladder, a],
        [pair.right.ladder, b],
      ];
      recorder.add(ends[Number(position < 0)], ends[Number(position > 0)], pair, at);
    });
    return recorder.table;
  },
});

/** `index` is the place of the name in `experiment.lines`. */
export interface Named {
  readonly name: string;
  readonly index: number;
}

export function endsOf(band: Band, { name, index }: Named, inFields?: BandInFields): readonly End[] {
  const path = ['experiment', 'lines', index];
  const ms = [...name.matchAll(/ M=(\S+)/g)].map(([, m]) => Number(m));
  if (ms.length !== (inFields ? 2 : 0))
    throw new JobError(path, `${quoted(name)}: in a field, and only there, each level ends in its M, as in "M=1"`);
  let ends: ReturnType<typeof findLine>;
  try {
    ends = findLine(band.levels, name.replace(/ M=\S+/g, ''));
  } catch (error) {
    throw error instanceof JobError ? new JobError(path, error.reason) : error;
  }
  if (!ends)
    throw new JobError(
      path,
      `there is no line ${quoted(name)}; a line is "<upper> - <lower>", and a level "<manifold> <J or F> <symmetry> <number>"`,
    );
  if (!inFields) return ends;
  return ends.map(([shell, level], i): End => {
    const ladder = inFields.ladder(shell.manifold, ms[i]);
    const parent = shell.describe(level);
    const place =
      shell.f <= band.input.jMax ? ladder.parents.findIndex((own, k) => own === parent && ladder.ms[k] === ms[i]) : -1;
    if (place < 0)
      throw new JobError(path, `${quoted(name)} has an M that its level lacks, or lies above options.jMax`);
    return [ladder, place];
  });
}

export const namedLines = defineKernel({
  cpu(unit: Unit & { deviations: Deviations; names: readonly Named[] }, { linearAlgebra }): LineTable {
    const sweep = new Sweep(unit, linearAlgebra);
    const { band, inFields } = sweep;
    const recorder = new Recorder(sweep, unit.deviations);
    const known = new Map<Ladder, Map<Ladder, Pair[]>>();
    for (const named of unit.names) {
      const [upper, lower] = endsOf(band, named, inFields);
      const [[to, a], [from, b]] = [upper, lower];
      const row = known.get(to) ?? new Map<Ladder, Pair[]>();
      const pairs =
        row.get(from) ??
        inFields?.between(to as FieldLadder, from as FieldLadder, true) ??
        band.between(to as SolvedShell, from as SolvedShell, true);
      known.set(to, row.set(from, pairs));
      const [x, y] = [to.states.pieceOf[a], from.states.pieceOf[b]];
      const at = to.states.placeOf[a] * from.states.pieces[y].members.length + from.states.placeOf[b];
      recorder.add(
        upper,
        lower,
        pairs.find(({ pieces }) => pieces[0] === x && pieces[1] === y),
        at,
      );
    }
    return recorder.table;
  },
});

/** The line shapes of a model: one for each sum of two states' own widths. */
export interface Shapes {
  readonly axis: Float64Array;
  readonly shapes: readonly { readonly widths: Widths; readonly step: number }[];
  /** By the two states. */
  readonly shapeOf: readonly (readonly number[])[];
}

export const gatherSticks = defineKernel({
  cpu(unit: Unit & Shapes, { linearAlgebra }): Findings & { sums: Float64Array[] } {
    const sweep = new Sweep(unit, linearAlgebra);
    const all = unit.shapes.map(({ widths, step }) => new Sticks(new Nodes(unit.axis, widths, step)));
    const [only] = all;
    const plain: LineVisitor = (_, __, ___, position, intensity) => only.add(Math.abs(position), intensity);
    if (all.length === 1 && !sweep.inFields)
      return withWorkspace((workspace) => {
        const spreader = new Spreader(sweep.band, only, workspace);
        sweep.run((pair) => (spreader.takes(pair) ? undefined : plain));
        return { sums: [spreader.sums()], ...sweep.findings };
      });
    sweep.run(
      ({ left, right }) =>
        (a, b, _, position, intensity) =>
          all[unit.shapeOf[left.ladder.stateOf(a)][right.ladder.stateOf(b)]].add(Math.abs(position), intensity),
    );
    return { sums: all.map((sticks) => sticks.sums()), ...sweep.findings };
  },
});
