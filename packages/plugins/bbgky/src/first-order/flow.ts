/** ds_i/dt = b_i × s_i, with one trajectory in each lane. */
import { laneProduct, LANES, laneWidth, type Reals } from '@spindrift/numerics';
import { modulationAt } from '@spindrift/quench';
import type { Block } from '../couplings.js';
import { Drive, type Flow } from '../flow.js';
import { kernels, type Arrays } from '../kernels.js';
import type { Plan } from '../plan.js';
import { convolution } from './convolution.js';

type Product = (spins: Reals, fields: Reals) => void;

function blockProduct(blocks: readonly Block[], sites: number, lanes: number, arrays: Arrays): Product {
  const length = sites * LANES;
  const axis = (rows: Reals, a: number): Reals => rows.subarray(a * length, (a + 1) * length);
  const scratch = arrays.make(length);
  const products = blocks.map(({ element, matrix }) => ({
    a: Math.floor(element / 3),
    b: element % 3,
    apply: laneProduct(matrix, arrays.precision, arrays.workspace),
  }));
  return (spins, fields) =>
    products.forEach(({ a, b, apply }, k) => {
      const [to, isFirst] = [axis(fields, a), k === 0 || products[k - 1].a !== a];
      apply(axis(spins, b), isFirst ? to : scratch, lanes);
      if (!isFirst) arrays.combine(to, [to, scratch], [1, 1]);
    });
}

export interface FirstOrderFlow extends Flow {
  readonly rowBytes: number;
  readonly usedBytes: number;
  /** Brings `coupled` up to date. */
  couple(time: number, state: Reals): void;
}

/** For at most `lanes` trajectories at a time. */
export function firstOrderFlow(plan: Plan, arrays: Arrays, lanes: number): FirstOrderFlow {
  const { sites, couplings, hasStaticCoupling } = plan;
  const [realBytes, width] = [arrays.single ? 4 : 8, laneWidth(lanes, arrays.precision)];
  // Only matrices need whole rows, and a large lattice often has few samples.
  const rowLanes = couplings.every((coupling) => 'stencil' in coupling) ? width / realBytes : LANES;
  const length = 3 * sites * rowLanes;
  const drive = new Drive(plan, arrays);
  const coupled = arrays.make(length);
  const isPlain = couplings.length === 1 && !couplings[0].modulation;
  const shares = couplings.map(() => (isPlain ? coupled : arrays.make(length)));
  const products = couplings.map((coupling) =>
    'stencil' in coupling
      ? convolution(coupling.stencil, lanes, rowLanes, arrays)
      : blockProduct(coupling.blocks, sites, lanes, arrays),
  );
  let isCurrent = false;
  const rowBytes = rowLanes * realBytes;
  function couple(time: number, state: Reals): void {
    if (isCurrent) return;
    products.forEach((product, k) => product(state, shares[k]));
    if (!isPlain)
      arrays.combine(
        coupled,
        shares,
        couplings.map(({ modulation }) => modulationAt(modulation, time)),
      );
    isCurrent = hasStaticCoupling;
  }
  return {
    lanes: rowLanes,
    rowBytes,
    usedBytes: width,
    length,
    drive,
    coupled,
    couple,
    restart: () => void (isCurrent = false),
    derivative(time, state, slope) {
      drive.update(time);
      couple(time, state);
      const [fields, rates] = [drive.fields.byteOffset, drive.rates.byteOffset];
      kernels().precess(
        arrays.single,
        slope.byteOffset,
        state.byteOffset,
        coupled.byteOffset,
        fields,
        rates,
        sites,
        rowBytes,
        width,
      );
    },
  };
}
