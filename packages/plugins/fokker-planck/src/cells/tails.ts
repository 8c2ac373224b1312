/** Replaces the probabilities of an axial device that the spectral method leaves uncertain by those of its cells. */
import type { LinearAlgebra } from '@spindrift/numerics';
import {
  drivesOf,
  intervalsOf,
  isSteady,
  staircase,
  stepsFor,
  UNDRIVEN,
  type Course,
  type Leg,
  type Reading,
  type Uncertain,
} from '../course.js';
import { diffusionOf, type Ferromagnet } from '../device/device.js';
import { axialPotential, inLaboratory } from '../device/ferromagnet.js';
import { macrospinStart } from '../device/starts.js';
import { extrapolated, largest } from '../vectors.js';
import { baseFor, cellsOf, limitOf, MULTIPLES } from './cells.js';
import { Chain, SMALLEST, type Moments } from './chain.js';

/** The base number of cells, and the stops that take their values from them. */
export interface CellChoice {
  readonly base: number;
  readonly stops: readonly number[];
}

interface Settings {
  readonly tolerance: number;
  /** Whether the other half is wanted too. */
  readonly switched: boolean;
  /** The coarse step of each leg. */
  readonly steps: readonly number[];
  readonly frozen?: CellChoice;
}

/** Multiplications: the first attempt may take a minute, and a finer one a few seconds. */
const [MOST_COST, MOST_REFINING_COST] = [2e11, 2e10];

/** The legs up to the stop of this number. */
function upTo(legs: readonly Leg[], stop: number): Leg[] {
  const kept: Leg[] = [];
  for (let left = stop + 1; left > 0; left -= kept[kept.length - 1].stops.length) {
    const leg = legs[kept.length];
    const stops = leg.stops.slice(0, left);
    const isCut = stops.length === left && isSteady(leg);
    kept.push(isCut ? { ...leg, stops, duration: stops[left - 1] } : leg);
  }
  return kept;
}

function followCells(
  { device, start, legs }: Course<Ferromagnet>,
  count: number,
  linearAlgebra: LinearAlgebra,
): Moments[] {
  const exponent = macrospinStart(device, start);
  const { heights, weights: areas } = cellsOf(count, { square: 0, linear: 0 });
  const logarithms = heights.map((z, i) => areas[i] + exponent([0, 0, z]));
  const peak = largest(logarithms);
  const masses = logarithms.map((value) => Math.exp(value - peak));
  const total = masses.reduce((sum, mass) => sum + mass);
  let state: Float64Array = masses.map((mass) => mass / total);
  return legs.flatMap((leg) => {
    const times = intervalsOf(leg).map(({ begin, duration }) => diffusionOf(device) * (begin + duration));
    const after = new Chain(cellsOf(count, axialPotential(device, leg.from))).follow(state, times, linearAlgebra);
    state = after.state;
    return after.moments.slice(0, leg.stops.length);
  });
}

function readingOf(device: Ferromagnet, levels: readonly Moments[]): Reading {
  const [survival, switched] = [0, 1].map((half): Uncertain => {
    const { value, error } = limitOf(levels.map((moments) => Math.log(Math.max(SMALLEST, moments[half]))));
    const probability = Math.min(1, Math.exp(value));
    return { value: probability, error: Math.min(1, probability * (Math.expm1(error) + 1e-13)) + 1e6 * SMALLEST };
  });
  const squares = MULTIPLES.map((multiple) => multiple ** -2);
  const heights = levels.map(([, , height]) => height);
  const [height, rougher] = [0, 1].map((first) => extrapolated(squares.slice(first), heights.slice(first)));
  const order = inLaboratory(device, [0, 0, 1]).map((n) => ({
    value: n * height,
    error: Math.abs(n * (height - rougher)),
  }));
  return { survival, switched, order };
}

export function cellTails(
  course: Course<Ferromagnet>,
  spectral: readonly Reading[],
  { tolerance, switched, steps, frozen }: Settings,
  linearAlgebra: LinearAlgebra,
): { readings: Reading[]; choice?: CellChoice } {
  const { device } = course;
  const misses = ({ value, error }: Uncertain): boolean => !(error <= tolerance * value);
  const isUncertain = (reading: Reading): boolean => misses(reading.survival) || (switched && misses(reading.switched));
  const readings = [...spectral];
  const uncertainStops = (): number[] => readings.flatMap((reading, i) => (isUncertain(reading) ? [i] : []));
  const taken = new Set<number>();
  let choice: CellChoice | undefined;

  let stops = frozen?.stops ?? uncertainStops();
  let base =
    frozen?.base ??
    largest([UNDRIVEN, ...drivesOf(course.legs)].map((drive) => baseFor(axialPotential(device, drive))));
  for (let attempt = 0; stops.length > 0 && attempt < (frozen ? 1 : 5); attempt++, base = 4 * Math.ceil(0.4 * base)) {
    const legs = upTo(course.legs, stops[stops.length - 1]);
    // Stairs shrink with the cells, so that one extrapolation removes the errors of both.
    const stairsOf = (multiple: number): Leg[] =>
      legs.flatMap((leg, i) =>
        staircase(leg, (duration) => multiple * stepsFor(duration, Math.max(4 * steps[i], leg.duration / 64))),
      );
    const finest = largest(MULTIPLES);
    const cost = (leg: Leg): number =>
      new Chain(cellsOf(finest * base, axialPotential(device, leg.from))).cost(diffusionOf(device) * leg.duration);
    if (!(legs.reduce((sum, leg) => sum + cost(leg), 0) < (attempt === 0 ? MOST_COST : MOST_REFINING_COST))) break;

    const levels = MULTIPLES.map((multiple) =>
      followCells({ ...course, legs: stairsOf(multiple) }, multiple * base, linearAlgebra),
    );
    for (const stop of stops) {
      const [old, found] = [
        readings[stop],
        readingOf(
          device,
          levels.map((moments) => moments[stop]),
        ),
      ];
      const smaller = found.survival.value < found.switched.value ? 'survival' : 'switched';
      if (!frozen && old[smaller].error <= found[smaller].error) continue;
      const order = Math.hypot(...old.order.map(({ error }) => error)) < tolerance ? old.order : found.order;
      readings[stop] = { ...found, order };
      taken.add(stop);
    }
    choice = { base, stops: [...taken].sort((a, b) => a - b) };
    stops = uncertainStops().filter(
      (stop) => Math.min(readings[stop].survival.value, readings[stop].switched.value) > 1e12 * SMALLEST,
    );
  }
  return { readings, choice };
}
