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
import { axialStart } from '../device/starts.js';
import { largest } from '../vectors.js';
import { baseFor, cellsOf, limitOf, MULTIPLES } from './cells.js';
import { Chain, costOf, SMALLEST, type Moments } from './chain.js';

/** The base number of cells, the multiples of it that were run, and the stops that take their values from them. */
export interface CellChoice {
  readonly base: number;
  readonly multiples: readonly number[];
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

/** Work grows as the cube of the cells, so refining adds one level at a time and raises the order of extrapolation. */
const FINER = [6, 7, 8, 10, 12, 15, 19, 24, 30];
const MOST_LEVELS = 7;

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
  height: boolean,
  linearAlgebra: LinearAlgebra,
): Moments[] {
  const { weights } = cellsOf(count, axialStart(device, start));
  if (start === 'well') weights.fill(-Infinity, count / 2);
  const peak = largest(weights);
  let state: Float64Array = new Float64Array(count);
  let total = 0;
  for (let i = 0; i < count; i++) total += state[i] = Math.exp(weights[i] - peak);
  for (let i = 0; i < count; i++) state[i] /= total;
  return legs.flatMap((leg) => {
    const times = intervalsOf(leg).map(({ begin, duration }) => diffusionOf(device) * (begin + duration));
    const after = new Chain(cellsOf(count, axialPotential(device, leg.from))).follow(
      state,
      times,
      { state: leg !== legs.at(-1), height },
      linearAlgebra,
    );
    state = after.state;
    return after.moments.slice(0, leg.stops.length);
  });
}

/** Whether it may be large enough for the cells to resolve. */
const isInRange = ({ value, error }: Uncertain): boolean => !(Math.abs(value) + error < 1e12 * SMALLEST);

function readingOf(device: Ferromagnet, levels: readonly Moments[], multiples: readonly number[]): Reading {
  const [survival, switched] = [0, 1].map((half): Uncertain => {
    const { value, error } = limitOf(
      levels.map((moments) => Math.log(Math.max(SMALLEST, moments[half]))),
      multiples,
    );
    const probability = Math.min(1, Math.exp(value));
    return { value: probability, error: Math.min(1, probability * (Math.expm1(error) + 1e-13)) + 1e6 * SMALLEST };
  });
  const height = limitOf(
    levels.map((moments) => moments[2]),
    multiples,
  );
  const order = inLaboratory(device, [0, 0, 1]).map((n) => ({
    value: n * height.value,
    error: Math.abs(n * height.error),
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
  const isUncertain = (reading: Reading): boolean =>
    (misses(reading.survival) && isInRange(reading.survival)) ||
    (switched && misses(reading.switched) && isInRange(reading.switched));
  const readings = [...spectral];
  const taken = new Set<number>();
  let choice: CellChoice | undefined;

  let stops = frozen?.stops ?? readings.flatMap((reading, i) => (isUncertain(reading) ? [i] : []));
  const base =
    frozen?.base ??
    largest([UNDRIVEN, ...drivesOf(course.legs)].map((drive) => baseFor(axialPotential(device, drive))));
  const hasOrder = ({ order }: Reading): boolean => Math.hypot(...order.map(({ error }) => error)) < tolerance;
  const height = !stops.every((stop) => hasOrder(spectral[stop]));
  const levels: { multiple: number; moments: Moments[] }[] = [];
  for (const added of frozen ? [frozen.multiples] : [MULTIPLES, ...FINER.map((multiple) => [multiple])]) {
    if (stops.length === 0) break;
    const legs = upTo(course.legs, stops[stops.length - 1]);
    const cost = (leg: Leg): number => costOf(largest(added) * base, diffusionOf(device) * leg.duration);
    if (!(legs.reduce((sum, leg) => sum + cost(leg), 0) < (levels.length === 0 ? MOST_COST : MOST_REFINING_COST)))
      break;

    for (const multiple of added) {
      // Stairs shrink with the cells, so that one extrapolation removes the errors of both.
      const stairs = legs.flatMap((leg, i) =>
        staircase(leg, (duration) => multiple * stepsFor(duration, Math.max(4 * steps[i], leg.duration / 64))),
      );
      levels.push({
        multiple,
        moments: followCells({ ...course, legs: stairs }, multiple * base, height, linearAlgebra),
      });
    }
    const used = levels.slice(-MOST_LEVELS);
    const multiples = used.map(({ multiple }) => multiple);
    for (const stop of stops) {
      const [old, found] = [
        readings[stop],
        readingOf(
          device,
          used.map(({ moments }) => moments[stop]),
          multiples,
        ),
      ];
      const smaller = found.survival.value < found.switched.value ? 'survival' : 'switched';
      if (!frozen && old[smaller].error <= found[smaller].error) continue;
      const order = hasOrder(spectral[stop]) ? old.order : found.order;
      readings[stop] = { ...found, order };
      taken.add(stop);
    }
    choice = { base, multiples, stops: [...taken].sort((a, b) => a - b) };
    stops = stops.filter((stop) => isUncertain(readings[stop]));
  }
  return { readings, choice };
}
