/**
 * The spins, and then the blocks C_ij of i < j at j(j − 1)/2 + i. The lanes are the two or four trajectories of one SIMD
 * vector, at every size: half the blocks are enough, and a transpose is only an index.
 */
import { modulationAt } from '@spindrift/quench';
import { Drive, type Flow } from '../flow.js';
import { kernels, type Arrays } from '../kernels.js';
import type { Plan } from '../plan.js';
import { addConnected } from './connected.js';
import { planesOf } from './planes.js';

export function secondOrderFlow(plan: Plan, arrays: Arrays): Flow {
  const { sites } = plan;
  const { single, workspace } = arrays;
  const lanes = single ? 4 : 2;
  const { plane, elements, starts, neighbours, isDense, isMirrored, ...planes } = planesOf(plan);
  const parts = planes.parts.map((part) => arrays.make(part));
  const isPlain = parts.length === 1 && !plan.couplings[0].modulation;
  const couplings = isPlain ? parts[0] : arrays.make((isMirrored ? 18 : 9) * plane);
  const drive = new Drive(plan, arrays);
  const [coupled, total] = [arrays.make(3 * sites * lanes), arrays.make(3 * sites * lanes)];
  const [column, product, folded] = [sites, sites + 1, sites + 3].map(
    (blocks) => arrays.make(9 * blocks * lanes).byteOffset,
  );
  const [fields, rates] = [drive.fields.byteOffset, drive.rates.byteOffset];
  // The class Model of the kernels.
  const model = workspace.int32([
    ...[sites, elements, couplings.byteOffset, plane * couplings.BYTES_PER_ELEMENT],
    ...[workspace.int32(starts).byteOffset, workspace.int32(neighbours).byteOffset],
    Number(isDense),
    ...[
      fields,
      coupled.byteOffset,
      total.byteOffset,
      plan.rates[0] > 0 ? rates : 0,
      column,
      product,
      isMirrored ? folded : 0,
    ],
  ]).byteOffset;
  const wasm = kernels();
  return {
    lanes,
    length: (3 * sites + (9 * sites * (sites - 1)) / 2) * lanes,
    drive,
    coupled,
    derivative(time, state, slope) {
      drive.update(time);
      if (!isPlain)
        arrays.combine(
          couplings,
          parts,
          plan.couplings.map(({ modulation }) => modulationAt(modulation, time)),
        );
      wasm.couple(single, model, state.byteOffset);
      wasm.precess(single, slope.byteOffset, state.byteOffset, coupled.byteOffset, fields, rates, sites, 16, 16);
      wasm.correlate(single, model, slope.byteOffset, state.byteOffset);
    },
    addConnected: (state, count, row, energies) =>
      addConnected(
        plan,
        { blocks: state.subarray(3 * sites * lanes), lanes, count, couplings, plane, elements },
        row,
        energies,
      ),
  };
}
