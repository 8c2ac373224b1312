import { dimensionCounter, type Cluster, type Term } from '@spindrift/clusters';
import { couplingMatrix, defineTask, vectorOf } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { estimateOf, repeated } from '../estimate.js';
import { CUT_LEVEL, groundBlocks, planOf } from '../lowest-level.js';
import { energyUnit, modelOf } from '../model.js';
import { responseCurve, responsePlan, type ResponseUnit } from '../response-curve.js';
import { seedSchema, systemKeys, type Words } from '../schema.js';
import { findStates, isCut, shiftOf, statesCost, withWholeLevel } from '../states.js';
import { waveVectorsOf, waveVectorsSchema } from '../wave-vectors.js';

/** S_q^a, or the part of it that changes m by `step`. */
function fourierTerms({ spins }: Cluster, axis: number, phases: readonly number[], step?: number): Term[] {
  return phases.map((phase, site) => {
    const vector = vectorOf((k) => Number(k === axis) / Math.sqrt(spins.length));
    const matrix = couplingMatrix({ form: 'linear', sites: [site], vector }, spins, [0, 0, 0]);
    const data = matrix.data.map((value, at, all) => {
      const [row, column] = [Math.floor(at / (2 * matrix.rows)), (at >> 1) % matrix.rows];
      if (step !== undefined && column - row !== step) return 0;
      return value * Math.cos(phase) + (at % 2 ? -all[at - 1] : all[at + 1]) * Math.sin(phase);
    });
    return { sites: [site], matrix: { ...matrix, data }, kinds: [] };
  });
}

export const structureFactor = defineTask({
  summary: 'The dynamic structure factor of the ground level',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: z.strictObject(systemKeys(words)),
        experiment: z.strictObject({
          q: waveVectorsSchema(words),
          energy: words.axis('energy').describe('ω, above the ground level'),
          broadening: words.scalar('energy', 'positive').describe('η, the half width of each Lorentzian'),
          component: z.enum(['x', 'y', 'z']).default('z'),
        }),
        options: z.strictObject({ seed: seedSchema }).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {
    q: { dims: ['q'], unit: '1', description: 'Its place in the list; the labels are the vectors' },
    axis: { dims: ['axis'], unit: '1', description: 'The Cartesian axis, or the reciprocal cell vector' },
    energy: { dims: ['energy'], unit: 'cm-1', description: 'ω' },
    qVector: { dims: ['q', 'axis'], unit: '1', description: 'In reciprocal cell vectors, or in 1/angstrom' },
    structureFactor: { dims: ['q', 'energy'], unit: 'cm', description: 'S(q, ω)' },
    staticStructureFactor: { dims: ['q'], unit: '1', description: '⟨S_−q S_q⟩' },
  },
  plots: [
    { kind: 'lines', x: 'energy', y: ['structureFactor'] },
    { kind: 'map', x: 'q', y: 'energy', z: 'structureFactor' },
  ],
  example: {
    system: { lattice: { shape: 'chain', size: [8], periodic: true }, terms: [{ kind: 'exchange', J: '10 cm-1' }] },
    experiment: { q: [[0.25], [0.5]], energy: { from: '0 cm-1', to: '40 cm-1', points: 201 }, broadening: '1 cm-1' },
  },

  async prepare({ system, experiment, options: { seed }, units }, context) {
    const model = await modelOf(system, units, context);
    const waves = waveVectorsOf(experiment.q, model);
    const whole = { numbers: {}, irreps: waves.irreps, isWhole: true };
    return {
      units,
      experiment,
      waves,
      plan: planOf(model.cluster, whole, { count: 1, tolerance: 1e-11, seed }, 'auto'),
    };
  },
  estimate({ experiment: { q, energy }, plan: { cluster, units } }) {
    const { block } = units[0];
    const costs = [...units.map(statesCost), repeated(block, responsePlan(cluster, block).cost, 300 * q.length)];
    const { bytes, ...rest } = estimateOf(
      costs,
      'use fewer spins or points, or only wave vectors that fit the lattice',
    );
    return { ...rest, bytes: bytes + 32 * q.length * energy.length };
  },
  async run({ units, experiment: { energy, broadening, component }, waves, plan }, context) {
    const { cluster } = plan;
    const lowest = await context.map(findStates, plan.units);
    const blocks = groundBlocks(plan, lowest);
    const searches = blocks.map((block) =>
      withWholeLevel({ ...plan.units[block.solvedAs], block, keepsVectors: true }),
    );
    const grounds = await context.map(findStates, searches);
    if (searches.some((search, k) => isCut(search, grounds[k]))) context.warn(CUT_LEVEL);

    const axis = 'xyz'.indexOf(component);
    const steps = cluster.conserves === 'nothing' ? [undefined] : component === 'z' ? [0] : [1, -1];
    const count = dimensionCounter(cluster.spins);
    const work = blocks.flatMap((from, k) =>
      waves.phases.flatMap((phases, q) =>
        steps.flatMap((step) => {
          const [irrep, m] = [
            waves.irreps[waves.shifted(from.irrepIndex, q)],
            step === undefined ? undefined : (from.m ?? 0) + step,
          ];
          const to = { irrep, m, dimension: count(irrep, { m }), isReal: false };
          const origin = grounds[k].energies[0] + shiftOf(cluster, from) - shiftOf(cluster, to);
          const common = {
            cluster,
            from,
            to,
            broadening,
            terms: fourierTerms(cluster, axis, phases, step),
            energies: energy.map((own) => own + origin),
          };
          return to.dimension === 0
            ? []
            : grounds[k].vectors.map((vector): ResponseUnit & { q: number } => ({ ...common, vector, q }));
        }),
      ),
    );
    const { unit, size } = energyUnit(units);
    const share = 1 / total(grounds.map(({ degeneracy }) => degeneracy));
    const [curves, weights] = [energy.length, 1].map((length) => new Float64Array(waves.vectors.length * length));
    const isSettled = await context.reduce(
      responseCurve,
      work,
      (so, result, index) => {
        weights[work[index].q] += share * result.weight;
        result.curve.forEach((value, i) => (curves[work[index].q * energy.length + i] += share * size * value));
        return so && result.isSettled;
      },
      true,
    );
    if (!isSettled) context.warn('the curve was still changing when Lanczos was cut short; use a larger broadening');
    const label = (q: readonly number[]): string =>
      q
        .slice(0, Math.max(1, ...waves.vectors.map((own) => own.findLastIndex(Boolean) + 1)))
        .map((x) => Number(x.toPrecision(4)))
        .join(' ');
    return {
      q: { values: range(waves.vectors.length), labels: waves.vectors.map(label) },
      axis: { values: [0, 1, 2], labels: ['x', 'y', 'z'] },
      energy: { values: energy.map((own) => own / size), unit },
      qVector: { values: waves.vectors.flat(), unit: waves.unit },
      structureFactor: { values: curves, unit: units === 'natural' ? '1' : 'cm' },
      staticStructureFactor: weights,
    };
  },
});
