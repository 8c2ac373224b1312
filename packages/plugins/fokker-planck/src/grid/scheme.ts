/**
 * The grid scheme of Qian and Rakheja (2026) in flux form: forward Euler for the drift, third-order upwind in φ and
 * central in z; explicit diffusion in φ and implicit in z, solved for the increment.
 */
import type { Vector } from '@spindrift/core';
import { drivesOf, intervalsOf, staircase, stepsFor, UNDRIVEN, type Course } from '../course.js';
import { diffusionOf, type Drive, type Octupole } from '../device/device.js';
import { exchangeField, forceOf, peakOf, scalesOf, valueAt } from '../device/octupole.js';
import { octupoleStart } from '../device/starts.js';
import { largest } from '../vectors.js';

export interface Grid {
  readonly rows: number;
  readonly columns: number;
  /** The edges in z. */
  readonly low: number;
  readonly high: number;
  readonly step: number;
}

export interface GridUnit {
  readonly course: Course<Octupole>;
  readonly grid: Grid;
  readonly precision: 'single' | 'double';
}

export interface GridSample {
  readonly order: Vector;
  readonly survival: number;
  readonly switched: number;
  /** The sum of the cells below zero in each half, as a positive number. It measures the false tail. */
  readonly negative: { readonly survival: number; readonly switched: number };
}

/** Steps under one drive. Velocities are in cells per step. */
export interface GridRun {
  readonly steps: number;
  readonly record: boolean;
  /**
   * Six numbers for each row: its velocity in φ over 12; for the face above it, half the velocity in z, 1 if it is open
   * and the diffusion number; and the inverse pivot and the multiplier of the tridiagonal solve.
   */
  readonly rowTable: Float64Array;
  /** What each column adds to the velocity in φ over 12 at the face before it, and to half the velocity in z. */
  readonly angular: Float64Array;
  readonly vertical: Float64Array;
  /** The diffusion number in φ. */
  readonly diffusion: number;
}

/** The peak of the density, and a background that keeps the empty cells from slow denormal numbers. */
const [PEAK, BACKGROUND] = [1e15, 1e-20];
/** A ramp changes its drive after so many steps. */
const STAIR_STEPS = 200;

/** The range |z| ≤ (5 + r)σ_z about each B_z/H_J, the longest stable step, and one that is accurate. */
export function domainOf(
  { device, legs }: Course<Octupole>,
  columns: number,
): { low: number; high: number; limit: number; step: number } {
  const { spread, friction } = scalesOf(device);
  const stiffness = exchangeField(device);
  const drives = [UNDRIVEN, ...drivesOf(legs)];
  const drift = largest(drives.map((drive) => peakOf(forceOf(device, drive)))) / (device.damping * stiffness);
  const [down, up] = [-1, 1].map((sign) => largest(drives.map(({ field }) => (sign * field[2]) / stiffness)));
  const reach = 5 * spread + drift + down + up;
  // Central differences need a drift per step that diffusion outweighs, and upwind ones a small Courant number.
  const inZ = (2 * spread ** 2) / (friction * (reach + drift) ** 2);
  const acrossCell = (2 * Math.PI) / (columns * device.gyro * stiffness * reach);
  const margin = 5 * spread + drift;
  return {
    low: -down - margin,
    high: up + margin,
    limit: Math.min(inZ, acrossCell / 2),
    step: Math.min(inZ / 2, acrossCell / 10),
  };
}

const angleOf = ({ columns }: Grid, i: number): number => (2 * Math.PI * (i + 0.5)) / columns;
const heightOf = ({ low, high, rows }: Grid, j: number): number => low + ((high - low) * (j + 0.5)) / rows;
/** How much of a column lies in the initial half. */
const shareOf = ({ columns }: Grid, i: number): number => Math.min(1, Math.max(0, columns / 2 - i));

/** By rows. */
export function initialDensity({ course: { device, start }, grid }: GridUnit): Float64Array {
  const exponent = octupoleStart(device, start);
  const logarithms = Array.from({ length: grid.columns }, (_, i) =>
    start === 'well'
      ? Math.log(shareOf(grid, i)) + exponent(Math.min(Math.PI, angleOf(grid, i)))
      : exponent(angleOf(grid, i)),
  );
  const [peak, { spread }] = [largest(logarithms), scalesOf(device)];
  return new Float64Array(grid.rows * grid.columns).map((_, cell) => {
    const x = heightOf(grid, Math.floor(cell / grid.columns)) / spread;
    return BACKGROUND + PEAK * Math.exp(logarithms[cell % grid.columns] - peak - x ** 2 / 2);
  });
}

function tablesOf(device: Octupole, grid: Grid, drive: Drive, step: number): Omit<GridRun, 'steps' | 'record'> {
  const { damping, gyro } = device;
  const { rows, columns } = grid;
  const [width, height] = [(2 * Math.PI) / columns, (grid.high - grid.low) / rows];
  const force = forceOf(device, drive);
  const restoring = (j: number): number => exchangeField(device) * heightOf(grid, j) - drive.field[2];
  const spread = (diffusionOf(device) * step) / height ** 2;
  const rowTable = new Float64Array(6 * rows);
  for (let j = 0, carry = 0; j < rows; j++) {
    const open = Number(j + 1 < rows);
    const pivot = 1 / (1 + spread * (open + (j > 0 ? 1 - carry : 0)));
    carry = open * spread * pivot;
    const drift = (-open * damping * gyro * restoring(j + 0.5) * step) / (2 * height);
    rowTable.set([(gyro * restoring(j) * step) / (12 * width), drift, open, open * spread, pivot, carry], 6 * j);
  }
  return {
    rowTable,
    angular: new Float64Array(columns + 1).map(
      (_, i) => (-damping * gyro * valueAt(force, (i % columns) * width) * step) / (12 * width),
    ),
    vertical: new Float64Array(columns).map((_, i) => (-gyro * valueAt(force, angleOf(grid, i)) * step) / (2 * height)),
    diffusion: (diffusionOf(device) * step) / width ** 2,
  };
}

export function* gridRuns({ course: { device, legs }, grid }: GridUnit): Generator<GridRun> {
  for (const leg of legs.flatMap((each) =>
    staircase(each, (duration) => stepsFor(duration, 2 * STAIR_STEPS * grid.step)),
  )) {
    for (const { duration, record } of intervalsOf(leg)) {
      const steps = stepsFor(duration, grid.step);
      yield { steps, record, ...tablesOf(device, grid, leg.from, duration / Math.max(1, steps)) };
    }
  }
}

/** Renormalised, since rounding does not keep the total. */
export function sampleOf(grid: Grid, density: ArrayLike<number>, stride: number): GridSample {
  let [x, y, z, survival, switched, below, belowOther] = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < grid.columns; i++) {
    let [mass, deficit] = [0, 0];
    for (let j = 0; j < grid.rows; j++) {
      mass += density[j * stride + i];
      deficit -= Math.min(0, density[j * stride + i]);
      z += density[j * stride + i] * heightOf(grid, j);
    }
    x += mass * Math.cos(angleOf(grid, i));
    y += mass * Math.sin(angleOf(grid, i));
    survival += mass * shareOf(grid, i);
    switched += mass * (1 - shareOf(grid, i));
    below += deficit * shareOf(grid, i);
    belowOther += deficit * (1 - shareOf(grid, i));
  }
  const total = survival + switched;
  return {
    order: [x / total, y / total, z / total],
    survival: survival / total,
    switched: switched / total,
    negative: { survival: below / total, switched: belowOther / total },
  };
}
