/** The slowest rate λ1 of any device. */
import { generalEigenvalues, withWorkspace } from '@spindrift/numerics';
import { axialLogRate } from '../cells/retention.js';
import type { Uncertain } from '../course.js';
import { langerRate } from '../device/escape.js';
import { axialPotential } from '../device/ferromagnet.js';
import { diffusionOf, type Device, type Drive } from '../device/device.js';
import { dot, extrapolated } from '../vectors.js';
import { familyOf, staysAxial } from './family.js';
import { errorOf, refine, type Resolution } from './refine.js';
import { inverseOf, type SteadyUnit } from './stationary.js';

const KRYLOV_STEPS = 40;
/** The slowest decay is sought among so many of the rates nearest to zero. */
const CANDIDATES = 6;
/** In kT. Above the last, λ1 is lost in rounding. */
const BARRIERS = [15, 20, 25];
export const HIGHEST_BARRIER = BARRIERS[2];

export interface Relaxation {
  /** ln(λ1·s) */
  readonly logRate: Uncertain;
  readonly isExtrapolated: boolean;
  /** One for each temperature that was solved. */
  readonly used: readonly Resolution[];
}

/** Arnoldi's method on the inverse of the generator, among the states of no total probability. */
function slowestRate(solve: (b: Float64Array) => Float64Array, size: number): number {
  const steps = Math.min(KRYLOV_STEPS, size - 1);
  const hessenberg = Array.from({ length: steps }, () => Array<number>(steps).fill(0));
  const vectors: Float64Array[] = [];
  let next = solve(Float64Array.from({ length: size }, (_, i) => Math.sin(i * i) / (1 + i)));
  for (let j = 0; j < steps; j++) {
    const norm = Math.sqrt(dot(next, next));
    if (j > 0) hessenberg[j][j - 1] = norm;
    vectors.push(next.map((value) => value / (norm || 1)));
    const image = (next = solve(vectors[j]));
    for (let pass = 0; pass < 2; pass++) {
      vectors.forEach((vector, i) => {
        const overlap = dot(vector, image);
        hessenberg[i][j] += overlap;
        for (let k = 0; k < size; k++) image[k] -= overlap * vector[k];
      });
    }
  }
  const modes = generalEigenvalues(hessenberg)
    .map(({ re, im }) => ({ re, size: Math.hypot(re, im) }))
    .sort((a, b) => b.size - a.size);
  // Beside a mode that is much slower, the others are neither accurate nor of interest.
  const near = modes.slice(0, CANDIDATES).filter(({ size }) => size > 1e-4 * modes[0].size);
  return Math.min(...near.map(({ re, size }) => Math.abs(re) / size ** 2));
}

function shiftInvert({ device, drive, accuracy, frozen }: SteadyUnit): { logRate: Uncertain; used: Resolution } {
  const family = familyOf(device, [drive]);
  const run = ({ basis }: Resolution): number => {
    const generator = family.expansion(basis).generator(drive);
    return Math.log(withWorkspace((workspace) => slowestRate(inverseOf(generator, workspace), generator.rows)));
  };
  const gap = (coarse: number, fine: number): number =>
    errorOf(coarse, fine) <= accuracy.tolerance ? 0 : errorOf(coarse, fine);
  const { coarse, fine, resolution } = refine(family, accuracy, { run, gap, noise: 1e-2 }, frozen);
  return { logRate: { value: fine, error: errorOf(coarse, fine) }, used: resolution };
}

/** In kT: the slope of the Arrhenius plot of the Kramers–Langer rate. */
export function barrierOf(device: Device, drive: Drive): number {
  const langer = langerRate(device, drive);
  return langer ? (langer(device.thermalField) - langer(device.thermalField / 1.01)) / 0.01 : 0;
}

export function relaxationOf(unit: Omit<SteadyUnit, 'frozen'> & { readonly frozen?: Relaxation['used'] }): Relaxation {
  const { device, drive } = unit;
  if (staysAxial(device, [drive])) {
    const { value, error } = axialLogRate(axialPotential(device, drive), unit.accuracy.tolerance);
    return { logRate: { value: value + Math.log(diffusionOf(device)), error }, isExtrapolated: false, used: [] };
  }
  const used: Resolution[] = [];
  const solveAt = (thermalField: number): Uncertain => {
    const result = shiftInvert({
      ...unit,
      device: { ...unit.device, thermalField },
      frozen: unit.frozen?.at(used.length),
    });
    used.push(result.used);
    return result.logRate;
  };
  const { thermalField, kind } = unit.device;
  const langer = langerRate(device, drive);
  let barrier = barrierOf(device, drive);
  const hasEnergy = kind === 'octupole' || drive.torque === 0;
  if (!hasEnergy && barrier > BARRIERS[0]) {
    const [hot, warm] = [9, 12].map((height) => solveAt((thermalField * barrier) / height).value);
    barrier *= (hot - warm) / 3;
  }
  if (!langer || barrier <= HIGHEST_BARRIER * (1 + 1e-9))
    return { logRate: solveAt(thermalField), isExtrapolated: false, used };

  const fields = BARRIERS.map((height) => (thermalField * barrier) / height);
  const rates = fields.map(solveAt);
  // Without an energy, ln λ = a − b·Δ + c/Δ, so ln λ/Δ is a parabola in 1/Δ.
  const smooth = rates.map(({ value }, i) => (hasEnergy ? Math.exp(value - langer(fields[i])) : value * fields[i]));
  const [line, parabola] = [1, 0].map((first) => extrapolated(fields.slice(first), smooth.slice(first), thermalField));
  const arrhenius = extrapolated(
    fields.slice(1).map((field) => 1 / field),
    rates.slice(1).map(({ value }) => value),
    1 / thermalField,
  );
  const logRate = hasEnergy
    ? { value: langer(thermalField) + Math.log(line), error: 2 * Math.abs(parabola / line - 1) }
    : { value: parabola / thermalField, error: Math.abs(parabola / thermalField - arrhenius) };
  return { logRate: { ...logRate, error: logRate.error + 5 * rates[2].error }, isExtrapolated: true, used };
}
