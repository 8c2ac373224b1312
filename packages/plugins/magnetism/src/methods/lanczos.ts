/** Finite-temperature Lanczos, for spaces that no dense matrix can hold. */
import { BlockOperator, canNumber, lowestStates, sampleTraces, samplingPlan, trivialIrrep } from '@spindrift/clusters';
import type { Block, Cluster, TraceSampling, Term, Traces } from '@spindrift/clusters';
import { defineKernel, vectorOf, type Vector } from '@spindrift/core';
import { BOHR, BOLTZMANN, type Context } from '@spindrift/magnetic-response';
import { dot, vectorLength, withWorkspace } from '@spindrift/numerics';
import type { Options } from '../schema.js';
import { AXES, inStaticField, largestMoment, momentCouplings, stateCount, type Molecule } from '../system/molecule.js';
import { anisotropyIn, hasOneG, invariances } from '../system/symmetry.js';
import { addTo, layoutOf, ROW, rowOf, TENSOR_ELEMENTS, type Evaluate, type Request } from '../thermal/request.js';
import type { Plan } from './plan.js';
import { thermalReplicas, type Sampled } from './sampled-sums.js';
import type { Levels } from './sectors.js';
import { averagedMoment, blocksOf, irrepsOfMolecule, termsOf, wholeCluster, type CountedBlock } from './symmetric.js';

const EXACT_STATES = 12;
const MOST_STEPS = 300;
/** Samples for a response that is only wanted for a warning. */
const FEW = 2;

/** Otherwise M/B and dM/dB are within 5 %. */
export const maySaturate = (molecule: Molecule, field: number, kT: number): boolean =>
  BOHR * Math.abs(field) * largestMoment(molecule) > 0.25 * kT;

const clusterIn = (molecule: Molecule, direction: Vector, field: number): Cluster =>
  wholeCluster(
    molecule.spins,
    inStaticField(
      molecule,
      vectorOf((i) => field * direction[i]),
    ).couplings,
  );

function wholeSpace(molecule: Molecule, terms: readonly Term[]): Block {
  const isReal = terms.every(({ matrix }) => matrix.data.every((value, at) => at % 2 === 0 || value === 0));
  return { irrep: trivialIrrep(molecule.spins.length), dimension: stateCount(molecule), isReal };
}

/** Of one sample at one field. */
export function lanczosCost(
  { molecule, keepsM }: Pick<Plan, 'molecule' | 'keepsM'>,
  withSlopes: boolean,
): { bytes: number; operations: number } {
  if (!canNumber(molecule.spins)) return { bytes: 500 * stateCount(molecule), operations: Infinity };
  const cluster = clusterIn(molecule, keepsM ? AXES[2] : [1, 1, 1], 1);
  const blocks = keepsM
    ? blocksOf(cluster, irrepsOfMolecule(molecule), 'm').map(({ block }) => block)
    : [wholeSpace(molecule, cluster.terms)];
  const vectors = molecule.centres.length + (withSlopes && !(keepsM && isRigid(molecule)) ? 400 : 0);
  const costs = blocks.map((block) => ({
    ...samplingPlan(cluster, block, EXACT_STATES).cost,
    held: vectors * block.dimension * (block.isReal ? 8 : 16),
  }));
  return {
    bytes: costs.reduce((most, { bytes, held }) => Math.max(most, bytes + held), 0),
    operations: 200 * costs.reduce((sum, { operations }) => sum + operations, 0),
  };
}

/** The field only shifts each block of total m. */
const isRigid = (molecule: Molecule): boolean => anisotropyIn(molecule) === undefined && hasOneG(molecule);

export const sampledTraces = defineKernel({
  cpu: ({ cluster, block, sampling }: { cluster: Cluster; block: Block; sampling: TraceSampling }, context) =>
    sampleTraces(cluster, block, sampling, context),
});

function mapped(sampled: Sampled, map: (traces: Traces) => Traces): Sampled {
  return { ...sampled, exact: sampled.exact.map(map), samples: sampled.samples.map(map) };
}

const times = (column: Float64Array, factor: number): Float64Array => column.map((value) => factor * value);

export function lanczosMethod(
  { molecule, keepsM }: Plan,
  request: Request,
  { samples, seed }: Options,
  context: Context,
): Evaluate {
  const { spins, centres } = molecule;
  const coldest = BOLTZMANN * request.temperatures.reduce((a, b) => Math.min(a, b));
  const irreps = keepsM ? irrepsOfMolecule(molecule) : [];
  const symmetric = keepsM ? blocksOf(clusterIn(molecule, AXES[2], 1), irreps, 'm') : undefined;
  const momentOf = (direction: Vector, sites?: readonly number[]): Term[] =>
    keepsM && sites
      ? averagedMoment(molecule, sites, irreps[0])
      : termsOf(spins, momentCouplings(molecule, direction, sites));

  async function sample(
    cluster: Cluster,
    blocks: readonly CountedBlock[],
    operators: Term[][],
    pairs: number[][],
    count = samples,
  ): Promise<Sampled[]> {
    const sampling = { samples: count, coldest, steps: MOST_STEPS, exact: EXACT_STATES, operators, pairs };
    const found = await context.map(
      sampledTraces,
      blocks.map(({ block }, stream) => ({
        cluster,
        block,
        sampling: { ...sampling, random: { seed, stream: stream + 1 } },
      })),
    );
    if (found.some(({ isResolved }) => !isResolved))
      context.warn(
        `lanczos has not converged at the lowest temperatures: ${MOST_STEPS} steps do not resolve kT in so wide a spectrum`,
      );
    return found.map((own, b) => ({ ...own, copies: blocks[b].copies }));
  }

  /** One run serves every field, and m stands for −m. */
  let atZero: Promise<Sampled[]> | undefined;
  async function shifted(blocks: readonly CountedBlock[], field: number): Promise<Sampled[]> {
    const upper = blocks.filter(({ block }) => (block.m ?? 0) >= 0);
    const shares = request.wantsCentres ? centres.map(({ sites }) => momentOf(AXES[2], sites)) : [];
    const g = molecule.g[spins.findIndex((spin) => spin > 0)][2][2];
    return (await (atZero ??= sample(clusterIn(molecule, AXES[2], 0), upper, shares, []))).flatMap((sampled, b) =>
      [1, -1].map((sign) => {
        const moment = -g * sign * (upper[b].block.m ?? 0);
        return mapped(
          { ...sampled, copies: upper[b].block.m === 0 ? sampled.copies / 2 : sampled.copies },
          ({ energies, columns: [weights, ...own] }) => ({
            energies: energies.map((energy) => energy - BOHR * field * moment),
            columns: [
              weights,
              times(weights, moment),
              ...own.map((column) => times(column, sign)),
              ...(request.wantsVector ? [0, 0, moment] : []).map((factor) => times(weights, factor)),
              times(weights, moment ** 2),
              times(weights, 0),
            ],
          }),
        );
      }),
    );
  }

  async function inField(direction: Vector, field: number, pairs: number[][], count = samples): Promise<Sampled[]> {
    const vector =
      request.wantsVector || request.slopes === 'tensor'
        ? AXES.map((axis, i) => (keepsM && i < 2 ? [] : momentOf(axis)))
        : [];
    const shares = request.wantsCentres ? centres.map(({ sites }) => momentOf(direction, sites)) : [];
    const operators = request.wantsMoment ? [momentOf(direction), ...shares, ...vector] : [];
    // The same random vectors in the reversed field cancel the noise of M, which would drown it in a weak one.
    const signs = request.wantsMoment && invariances(molecule).even ? [1, -1] : [1];
    const runs: Sampled[] = [];
    for (const sign of signs) {
      const cluster = clusterIn(molecule, direction, sign * field);
      const blocks = symmetric ?? [{ block: wholeSpace(molecule, [...cluster.terms, ...operators.flat()]), copies: 1 }];
      const turned = ({ energies, columns }: Traces): Traces => ({
        energies,
        columns: columns.map((column, c) => (c > 0 && c <= operators.length ? times(column, sign) : column)),
      });
      const found =
        sign < 0 && field === 0
          ? runs.map((own) => ({ ...own, copies: own.copies * 2 }))
          : await sample(cluster, blocks, operators, pairs, count);
      runs.push(...found.map((own) => mapped({ ...own, copies: own.copies / signs.length }, turned)));
    }
    return runs;
  }

  const layout = layoutOf(request, molecule);
  async function sumsAt(direction: Vector, field: number): Promise<Float64Array> {
    if (symmetric && isRigid(molecule))
      return thermalReplicas(
        await shifted(symmetric, field),
        [[0, 0]],
        { ...request, wantsMoment: true },
        layout,
        samples,
      );
    const isAlong = request.slopes === 'along' && (field === 0 || !request.isSlopeOptional);
    const pairs =
      request.slopes === 'tensor'
        ? TENSOR_ELEMENTS.map((pair) => pair.map((axis) => axis + 1))
        : isAlong
          ? [[0, 0]]
          : [];
    const sums = thermalReplicas(await inField(direction, field, pairs), pairs, request, layout, samples);
    if (request.slopes !== 'along' || isAlong || !maySaturate(molecule, field, coldest)) return sums;
    // Only a warning needs dM/dB. Its ratio to M has little noise, since both come from the same vectors.
    const few = thermalReplicas(await inField(direction, field, [[0, 0]], FEW), [[0, 0]], request, layout, FEW);
    const [moment, slope] = [ROW.moment, ROW.slopes].map((row) => rowOf(few, row, request));
    rowOf(sums, ROW.slopes, request).set(slope.map((value, t) => (value * sums[t]) / moment[t]));
    return sums;
  }

  return async (directions, fields) => {
    const totals: Float64Array[] = [];
    for (const { along, weight } of directions) {
      for (const [f, field] of fields.entries()) {
        const sums = await sumsAt(along, field);
        addTo((totals[f] ??= new Float64Array(sums.length)), sums, weight);
      }
    }
    return totals;
  };
}

export const lowestLevels = defineKernel({
  cpu: (
    { molecule, direction, field, count }: { molecule: Molecule; direction: Vector; field: number; count: number },
    context,
  ): Levels =>
    withWorkspace((workspace) => {
      const cluster = clusterIn(molecule, direction, field);
      const terms = termsOf(molecule.spins, momentCouplings(molecule, direction));
      const block = wholeSpace(molecule, [...cluster.terms, ...terms]);
      const { basis, bench, states } = lowestStates(
        cluster,
        block,
        { count, method: 'lanczos', tolerance: 1e-10, seed: 1 },
        context,
        workspace,
      );
      const moment = new BlockOperator(terms, bench, basis);
      const image = workspace.float64(vectorLength(moment));
      return {
        energies: Float64Array.from(states, ({ energy }) => energy),
        moments: Float64Array.from(states, ({ vector }) => (moment.apply(vector, image), dot(vector, image).re)),
      };
    }),
});
