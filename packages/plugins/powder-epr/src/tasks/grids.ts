import { defineKernel, defineTask, gridKeys, gridSchema, JobError, type Estimate } from '@spindrift/core';
import {
  gridDiscrepancy,
  gridFault,
  gridPoints,
  harmonicErrors,
  orientationGrid,
  type GridSpec,
} from '@spindrift/numerics';
import { z } from 'zod';
import { seed } from '../schema.js';

function estimateGrids(specs: readonly GridSpec[], perPoint: number): Estimate {
  const points = specs.map(gridPoints);
  return {
    bytes: 1e6 + 250 * Math.max(...points),
    operations: perPoint * points.reduce((sum, count) => sum + count),
    advice: 'lower the size of the grid',
  };
}

const none = z.strictObject({}).optional();

export const gridWithErrors = defineKernel({
  cpu({ spec, maxDegree }: { spec: GridSpec; maxDegree: number }) {
    const grid = orientationGrid(spec);
    return {
      direction: grid.directions.slice(),
      weight: grid.weights.slice(),
      harmonicError: harmonicErrors(grid, maxDegree),
    };
  },
});

export const orientationGridTask = defineTask({
  summary: 'The directions and weights of an orientation grid, and its errors on spherical harmonics',
  input: () =>
    z.strictObject({
      system: none,
      experiment: none,
      options: z.strictObject({ grid: gridSchema, maxDegree: z.int().min(0).max(400).default(20), seed }),
    }),
  outputs: {
    direction: { dims: ['point', 'axis'], unit: '1', description: 'Unit vectors' },
    weight: { dims: ['point'], unit: '1', description: 'They sum to 1' },
    points: { dims: [], unit: '1', description: 'Their number' },
    degree: { dims: ['degree'], unit: '1', description: 'The even degrees l' },
    harmonicError: { dims: ['degree'], unit: '1', description: '√(Σ w_i w_j P_l(n_i·n_j)): 0 where the grid is exact' },
  },
  plots: [{ kind: 'lines', x: 'degree', y: ['harmonicError'] }],
  example: { options: { grid: { kind: 'zcw' as const, size: 5 } } },
  prepare: ({ options: { grid, seed, maxDegree } }) => ({ spec: { ...grid, seed }, maxDegree }),
  estimate: ({ spec, maxDegree }) => estimateGrids([spec], 100 + 5 * maxDegree ** 2),
  async run(problem, context) {
    const [{ direction, weight, harmonicError }] = await context.map(gridWithErrors, [problem]);
    const points = weight.length;
    return {
      direction: { values: direction, shape: [points, 3] },
      weight,
      points,
      degree: harmonicError.map((_, i) => 2 * i),
      harmonicError,
    };
  },
});

export const meritOfGrid = defineKernel({
  cpu(spec: GridSpec) {
    const grid = orientationGrid(spec);
    return { points: grid.weights.length, ...gridDiscrepancy(grid) };
  },
});

export const gridMerit = defineTask({
  summary: "Ponti's figures of merit for a kind of orientation grid",
  input: () =>
    z.strictObject({
      system: none,
      experiment: none,
      options: z.strictObject({ grid: z.strictObject(gridKeys), sizes: z.array(z.number()).min(1).max(1000), seed }),
    }),
  outputs: {
    size: { dims: ['size'], unit: '1', description: 'As given' },
    points: { dims: ['size'], unit: '1', description: 'N' },
    discrepancy: { dims: ['size'], unit: '1', description: 'D̄, the mean over 125 turns of the grid' },
    spread: { dims: ['size'], unit: '1', description: 'Σ, its relative standard deviation' },
    rate: { dims: [], unit: '1', description: 'r of D̄ = p·N^r', optional: true },
    prefactor: { dims: [], unit: '1', description: 'p', optional: true },
    pointsForOnePercent: {
      dims: [],
      unit: '1',
      description: 'The N at which D̄ = 0.01',
      optional: true,
      mayBeMissing: true,
    },
  },
  plots: [{ kind: 'lines', x: 'size', y: ['discrepancy', 'spread'] }],
  example: { options: { grid: { kind: 'spiral' as const }, sizes: [256, 1024, 4096] } },
  prepare: ({ options: { grid, sizes, seed } }) =>
    sizes.map((size, i): GridSpec => {
      const fault = gridFault({ ...grid, size });
      if (fault)
        throw new JobError(
          fault.key === 'size' ? ['options', 'sizes', i] : ['options', 'grid', fault.key],
          fault.reason,
        );
      return { ...grid, size, seed };
    }),
  estimate: (specs) => estimateGrids(specs, 2500),
  async run(specs, context) {
    const merits = await context.map(meritOfGrid, specs);
    const [points, discrepancy, spread] = (['points', 'discrepancy', 'spread'] as const).map((key) =>
      merits.map((each) => each[key]),
    );
    const table = { size: specs.map(({ size }) => size), points, discrepancy, spread };
    if (new Set(points).size < 2) return table;
    const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
    const [x, y] = [points.map(Math.log), discrepancy.map(Math.log)];
    const offsets = x.map((value) => value - mean(x));
    const rate = mean(offsets.map((offset, i) => offset * y[i])) / mean(offsets.map((offset) => offset ** 2));
    const prefactor = Math.exp(mean(y) - rate * mean(x));
    return { ...table, rate, prefactor, pointsForOnePercent: rate < 0 ? (0.01 / prefactor) ** (1 / rate) : NaN };
  },
});
