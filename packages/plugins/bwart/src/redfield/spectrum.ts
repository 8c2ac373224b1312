/** f = ⟨b|(iH̄^× + R + r − iω)⁻¹|b⟩. One reduction to Hessenberg form at each field node serves every ω. */
import { defineKernel, type PrepareContext } from '@spindrift/core';
import { exactSweep, FEWEST_POINTS, LineGrid } from '@spindrift/epr';
import { Arnoldi, hessenbergResolvent, withWorkspace, type DenseMatrix } from '@spindrift/numerics';
import { carrierOf, fieldsOf, type Curve, type Line, type Sweep } from '../line.js';
import { inBasis } from '../matrices.js';
import { runsOf } from '../molecule.js';
import { statisticsOf } from '../motion/statistics.js';
import { operatorsOf, spinVector, type SpinVector } from '../operators.js';
import { percent } from '../words.js';
import { changeOf, domainsOf, overDomains, overPowder, warnIfSlow, type Context } from './domains.js';
import { coordinatesOf, liouvillianOf, relaxationOf, type Domain } from './relaxation.js';

interface ResponseUnit {
  readonly domain: Domain;
  readonly sweep: Sweep;
  readonly spin: SpinVector;
  readonly order: number;
  readonly nodes: number;
  readonly points: number;
}

export interface FrozenRedfield {
  readonly extent: number;
  readonly tilts: number;
  readonly nodes: number;
  readonly points: number;
}

const TOLERANCE = 1e-3;
const [MOST_NODES, MOST_POINTS] = [257, 2 ** 19];

function hessenbergOf({ data, rows }: DenseMatrix, start: Float64Array): DenseMatrix {
  const apply = (x: Float64Array, y: Float64Array): void => {
    for (let i = 0, at = 0; i < rows; i++) {
      let [re, im] = [0, 0];
      for (let j = 0; j < rows; j++, at++) {
        re += data[at] * x[2 * j];
        im += data[at] * x[2 * j + 1];
      }
      y[2 * i] = re;
      y[2 * i + 1] = im;
    }
  };
  return withWorkspace((workspace) => {
    const arnoldi = new Arnoldi({ dimension: rows, apply }, start, workspace);
    while (!arnoldi.exhausted) arnoldi.step();
    return arnoldi.hessenberg();
  });
}

/** Tapered samples of f on the grid. */
export const redfieldResponse = defineKernel<ResponseUnit, Float64Array>({
  cpu({ domain, sweep, spin, order, nodes, points }) {
    const grid = new LineGrid(sweep.detection, points);
    const { slope } = sweep.detection;
    const fields = fieldsOf(sweep, nodes);
    const responses = fields.map((field) => {
      const relaxation = relaxationOf(domain, field);
      const [x, y] = spin.slice(0, 2).map((component) => coordinatesOf(inBasis(component, relaxation.vectors)));
      const start = Float64Array.from({ length: 2 * x.length }, (_, at) =>
        at % 2 === 0 ? x[at >> 1] : order * y[at >> 1],
      );
      const hessenberg = hessenbergOf(liouvillianOf(relaxation), start);
      const shifts = new Float64Array(2 * points).fill(sweep.relaxation - slope * grid.offAxis);
      for (let i = 0; i < points; i++)
        shifts[2 * i + 1] = slope * (grid.start + i * grid.step) - carrierOf(sweep, field);
      return grid.taper(hessenbergResolvent(hessenberg, new Float64Array(2 * hessenberg.rows).fill(1, 0, 1), shifts));
    });
    return exactSweep(grid, fields, responses);
  },
});

export async function redfieldSpectrum(
  { molecule, sweep, observed, order }: Line,
  axis: Float64Array,
  frozen: FrozenRedfield | undefined,
  context: Context & PrepareContext,
): Promise<{ curve: Curve; area: number; frozen: FrozenRedfield }> {
  const { hamiltonian } = molecule.system;
  const operators = operatorsOf(hamiltonian);
  const statistics = statisticsOf(
    molecule,
    operators.channels,
    await runsOf(molecule, context),
    frozen?.extent,
    context,
  );
  const sample = { molecule, operators, statistics };
  warnIfSlow(sample, sweep.field, context);
  const spin = spinVector(hamiltonian.spins, observed);
  let { nodes, points } = frozen ?? { nodes: 3, points: FEWEST_POINTS };
  const evaluate = async (tilts: number) => {
    const grid = new LineGrid(sweep.detection, points);
    const samples = await overDomains(
      redfieldResponse,
      domainsOf(sample, tilts),
      { sweep, spin, order, nodes, points },
      context,
    );
    return { ...grid.render(samples), values: grid.spectrum(samples, axis), area: grid.area(samples) };
  };

  let isSettled = frozen !== undefined;
  const settled = async (tilts: number): ReturnType<typeof evaluate> => {
    let best = await evaluate(tilts);
    if (isSettled) return best;
    isSettled = true;
    while (best.aliasing > TOLERANCE * best.peak && points < MOST_POINTS) {
      points *= 2;
      best = await evaluate(tilts);
    }
    if (best.aliasing > TOLERANCE * best.peak)
      context.warn('not converged: the lines are too narrow for this axis; shorten it, or add a linewidth');
    for (let change = Infinity; sweep.isExact && change > TOLERANCE;) {
      if (nodes >= MOST_NODES) {
        context.warn(
          `not converged in the field sweep: the error may be ${percent(change)} of the peak; shorten the axis, or add a linewidth`,
        );
        break;
      }
      const before = best;
      nodes = 2 * nodes - 1;
      best = await evaluate(tilts);
      change = changeOf(before.curve, best.curve);
    }
    return best;
  };
  const { value, tilts } = await overPowder(
    sample,
    frozen?.tilts,
    settled,
    { tolerance: 3 * TOLERANCE, change: (a, b) => changeOf(a.curve, b.curve) },
    context,
  );
  return {
    curve: { values: value.values },
    area: value.area,
    frozen: { extent: statistics.extent, tilts, nodes, points },
  };
}
