/** Resolvents of the small matrices that Krylov methods leave, at many complex shifts given as (re, im) pairs. */
import { complex, type Complex } from '../complex.js';
import type { DenseMatrix } from '../dense/matrix.js';
import { bytes, type Exports } from '../generated/resolvent.js';
import { address, lazyKernels, withWorkspace, type Workspace } from '../memory.js';

const kernels = lazyKernels<Exports>(bytes);

/** Lays shifts out in SIMD pairs, `stride` numbers apart. An odd one out is paired with itself. */
function pack(shifts: Float64Array, stride: number, workspace: Workspace): Float64Array {
  const count = shifts.length / 2;
  const packed = workspace.float64(Math.ceil(count / 2) * stride);
  for (let i = 0; i < count + (count & 1); i++) {
    const from = 2 * Math.min(i, count - 1);
    packed[(i >> 1) * stride + (i & 1)] = shifts[from];
    packed[(i >> 1) * stride + (i & 1) + 2] = shifts[from + 1];
  }
  return packed;
}

function unpack(packed: Float64Array, stride: number, offset: number, count: number): Float64Array {
  const values = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    values[2 * i] = packed[(i >> 1) * stride + (i & 1) + offset];
    values[2 * i + 1] = packed[(i >> 1) * stride + (i & 1) + offset + 2];
  }
  return values;
}

/** 1/(α₀ + z − β₀/(α₁ + z − …)), evaluated forwards, so that deepening it costs only the new levels. */
export class ContinuedFraction {
  readonly #state: Float64Array;
  readonly #count: number;
  #depth = 0;

  constructor(shifts: Float64Array, workspace: Workspace) {
    this.#count = shifts.length / 2;
    this.#state = pack(shifts, 16, workspace);
  }

  /** The value at each shift. From one call to the next the coefficients may only grow at their ends. */
  evaluate(alpha: readonly Complex[], beta: readonly Complex[]): Float64Array {
    const state = this.#state;
    for (; this.#depth < alpha.length; this.#depth++) {
      const first = this.#depth === 0;
      const [a, b] = [alpha[this.#depth], first ? complex(0) : beta[this.#depth - 1]];
      kernels().extendFraction(address(state), state.length / 16, Number(first), a.re, a.im, b.re, b.im);
    }
    return unpack(state, 16, 12, this.#count);
  }
}

/** cᵀ(H + z)⁻¹e₀ at each shift, for H from `Arnoldi`, in O(size²) a shift. */
export function hessenbergResolvent(hessenberg: DenseMatrix, c: ArrayLike<number>, shifts: Float64Array): Float64Array {
  return withWorkspace((workspace) => {
    const size = hessenberg.rows;
    const rows = workspace.float64(2 * size * (size + 1));
    rows.set(hessenberg.data);
    rows.set(c, 2 * size * size);
    const scratch = workspace.reserve(32 * size);
    const pairs = pack(shifts, 4, workspace);
    for (let at = 0; at < pairs.length; at += 4)
      kernels().hessenbergPair(address(pairs) + 8 * at, address(rows), size, scratch);
    return unpack(pairs, 4, 0, shifts.length / 2);
  });
}
