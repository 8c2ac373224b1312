/** The thermal moment of a model in applied fields. */
import { defineKernel, dot, vectorOf, type Vector } from '@spindrift/core';
import { BOHR, Boltzmann, diagonalOf, directionsOf, powderAverage, principalAxes } from '@spindrift/magnetic-response';
import type { Context, Direction } from '@spindrift/magnetic-response';
import { range, type GridSpec } from '@spindrift/numerics';
import { columnsOf, combined } from '../states/blocks.js';
import { responseTensors, type Model } from './model.js';

/** For each temperature: the three components of the moment in μ_B, and the heat capacity in R. */
export const ROW = 4;
const FIELDS_PER_UNIT = 32;
/** A state with a smaller population adds nothing to a moment. */
const EMPTY = 1e-16;

export const inFields = defineKernel({
  cpu(
    { model, fields, temperatures }: { model: Model; fields: readonly Vector[]; temperatures: Float64Array },
    { linearAlgebra: la },
  ) {
    const { energies, moments } = model;
    const hottest = temperatures.reduce((a, b) => Math.max(a, b));
    return fields.map((field) => {
      const H = combined(
        field.map((B) => -BOHR * B),
        moments,
      );
      for (const [i, energy] of energies.entries()) H.data[2 * i * (H.rows + 1)] += energy;
      const { values, vectors } = la.eigenHermitian(H);
      const state = new Boltzmann(values);
      const occupied = columnsOf(vectors, 0, state.at(hottest).populations.filter((p) => p > EMPTY).length);
      const own = moments.map((moment) => diagonalOf(occupied, la.multiply(moment, occupied), values.length));
      const rows = new Float64Array(ROW * temperatures.length);
      for (const [t, temperature] of temperatures.entries()) {
        state.at(temperature);
        rows.set([...own.map((part) => state.mean(part)), state.heatCapacity], ROW * t);
      }
      return rows;
    });
  },
});

export const momentAt = (rows: Float64Array, t: number): Vector => vectorOf((axis) => rows[ROW * t + axis]);

export const scaled = (vector: Vector, factor: number): Vector => vectorOf((axis) => factor * vector[axis]);

export const normalised = (vector: Vector): Vector => scaled(vector, 1 / Math.hypot(...vector));

export async function rowsInFields(
  model: Model,
  fields: readonly Vector[],
  temperatures: Float64Array,
  { map }: Context,
): Promise<Float64Array[]> {
  const units = range(Math.ceil(fields.length / FIELDS_PER_UNIT)).map((unit) => ({
    model,
    temperatures,
    fields: fields.slice(unit * FIELDS_PER_UNIT, (unit + 1) * FIELDS_PER_UNIT),
  }));
  return (await map(inFields, units)).flat();
}

/** The easy axis, if the moment is so nearly bound to it that M has a kink at its equator. */
function isingAxis(model: Model, temperatures: Float64Array): Vector | undefined {
  const { values, axes } = principalAxes(responseTensors(model, [temperatures.reduce((a, b) => Math.min(a, b))])[0]);
  return values[2] > 4 * values[1] ? vectorOf((axis) => axes[6 + axis]) : undefined;
}

/** The mean of M·B̂ over all directions, for each field and then each temperature. */
export async function powderMoments(
  model: Model,
  {
    fields,
    temperatures,
    grid,
    tolerance,
    key,
  }: { fields: readonly number[]; temperatures: Float64Array; grid?: GridSpec; tolerance: number; key: string },
  context: Context,
): Promise<Float64Array[]> {
  const evaluate = async (directions: readonly Direction[], strengths: readonly number[]): Promise<Float64Array[]> => {
    const sums: Float64Array[] = [];
    for (const strength of strengths) {
      const applied = strength === 0 ? [] : directions.map(({ along }) => scaled(along, strength));
      const rows = await rowsInFields(model, applied, temperatures, context);
      sums.push(
        temperatures.map((_, t) =>
          rows.reduce((sum, row, d) => sum + directions[d].weight * dot(momentAt(row, t), directions[d].along), 0),
        ),
      );
    }
    return sums;
  };
  if (grid) return evaluate(directionsOf(grid), fields);
  const change = (a: Float64Array, b: Float64Array): number =>
    a.reduce((most, value, t) => Math.max(most, Math.abs(value - b[t]) / Math.max(1e-9, Math.abs(value))), 0);
  const poleOf = (): Promise<Vector | undefined> => Promise.resolve(isingAxis(model, temperatures));
  return (await powderAverage({ evaluate, fields, symmetry: 'hemisphere', tolerance, key, poleOf }, change, context))
    .sums;
}
