/** The Kramers–Langer rate over high barriers (Langer 1969), as a function of the temperature. */
import { applied, type Vector } from '@spindrift/core';
import { generalEigenvalues } from '@spindrift/numerics';
import { dot, largest, length, tangents, unit, vector } from '../vectors.js';
import type { Device, Drive, Ferromagnet, Octupole } from './device.js';
import { fieldsOf } from './ferromagnet.js';
import { derivativeOf, exchangeField, forceOf, potentialOf, scalesOf, valueAt, zerosOf } from './octupole.js';

/** The rate from one well to another is attempt·exp(−barrier/thermalField). */
interface Passage {
  readonly from: number;
  readonly to: number;
  readonly attempt: number;
  readonly barrier: number;
}

function octupolePassages(device: Octupole, drive: Drive): Passage[] {
  const force = forceOf(device, drive);
  const [potential, slope] = [potentialOf(force), derivativeOf(force)];
  const energy = (angle: number): number => valueAt(potential, angle) + force.cos[0] * angle;
  const frequency = (angle: number): number =>
    device.gyro * Math.sqrt(exchangeField(device) * Math.abs(valueAt(slope, angle)));
  const { friction } = scalesOf(device);
  const zeros = zerosOf(force);
  const wells = zeros.flatMap((angle, i) => (valueAt(slope, angle) > 0 ? [i] : []));
  return wells.flatMap((i, from) =>
    [-1, 1].map((side) => {
      const turns = Math.floor((i + side) / zeros.length);
      const top = zeros[i + side - turns * zeros.length] + 2 * Math.PI * turns;
      const unstable = Math.hypot(friction / 2, frequency(top)) - friction / 2;
      const attempt = (unstable * frequency(zeros[i])) / (2 * Math.PI * frequency(top));
      return {
        from,
        to: (from + side + wells.length) % wells.length,
        attempt,
        barrier: energy(top) - energy(zeros[i]),
      };
    }),
  );
}

/** Newton's method on the sphere. The trace and determinant are those of the energy's Hessian. */
function stationaryPoint({ anisotropy }: Ferromagnet, field: Vector, guess: Vector) {
  for (let m = guess, iteration = 0; iteration < 100; iteration++) {
    const own = applied(anisotropy, m);
    const total = vector((i) => own[i] + field[i]);
    const [u, v] = tangents(m);
    const along = dot(m, total);
    const [a, b, c] = [
      along - dot(u, applied(anisotropy, u)),
      -dot(u, applied(anisotropy, v)),
      along - dot(v, applied(anisotropy, v)),
    ];
    const determinant = a * c - b * b;
    const [du, dv] = [
      (c * dot(u, total) - b * dot(v, total)) / determinant,
      (a * dot(v, total) - b * dot(u, total)) / determinant,
    ];
    const size = Math.hypot(du, dv);
    if (size < 1e-9) return { m, energy: -dot(m, field) - dot(m, own) / 2, trace: a + c, determinant };
    const from = m;
    m = unit(vector((i) => from[i] + Math.min(1, 0.3 / size) * (du * u[i] + dv * v[i])));
  }
  return undefined;
}

/** Spin torque has no energy, so only its field-like part counts here. */
function macrospinPassages(device: Ferromagnet, drive: Drive): Passage[] {
  const { field } = fieldsOf(device, drive);
  const points: NonNullable<ReturnType<typeof stationaryPoint>>[] = [];
  for (let i = 0; i < 100; i++) {
    const z = (i + 0.5) / 50 - 1;
    const radius = Math.sqrt(1 - z * z);
    const point = stationaryPoint(device, field, [radius * Math.cos(2.4 * i), radius * Math.sin(2.4 * i), z]);
    if (point && points.every(({ m }) => length(vector((k) => m[k] - point.m[k])) > 1e-5)) points.push(point);
  }
  const wells = points.filter(({ trace, determinant }) => determinant > 0 && trace > 0);
  if (wells.length !== 2) return [];
  const { damping, gyro } = device;
  return points
    .filter(({ determinant }) => determinant < 0)
    .flatMap(({ trace, determinant, energy }) => {
      const unstable =
        (gyro * (Math.sqrt((damping * trace) ** 2 - 4 * (1 + damping ** 2) * determinant) - damping * trace)) / 2;
      return wells.map((well, from) => {
        const attempt = (unstable / (2 * Math.PI)) * Math.sqrt(-well.determinant / determinant);
        return { from, to: 1 - from, attempt, barrier: energy - well.energy };
      });
    });
}

/** ln λ1 of the jumps between wells, given the thermal field. With fewer than two wells there is none. */
export function langerRate(device: Device, drive: Drive): ((thermalField: number) => number) | undefined {
  const passages = device.kind === 'octupole' ? octupolePassages(device, drive) : macrospinPassages(device, drive);
  const wells = 1 + largest(passages.map(({ from }) => from));
  if (wells < 2) return undefined;
  return (thermalField) => {
    const logarithms = passages.map(({ attempt, barrier }) => Math.log(attempt) - barrier / thermalField);
    const peak = largest(logarithms);
    const rates = Array.from({ length: wells }, () => Array<number>(wells).fill(0));
    passages.forEach(({ from, to }, i) => {
      rates[from][from] += Math.exp(logarithms[i] - peak);
      rates[to][from] -= Math.exp(logarithms[i] - peak);
    });
    return (
      peak +
      Math.log(
        Math.max(
          1e-16,
          generalEigenvalues(rates)
            .map(({ re }) => re)
            .sort((a, b) => a - b)[1],
        ),
      )
    );
  };
}
