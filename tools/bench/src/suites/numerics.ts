import type { DenseMatrix, LinearAlgebra } from '@spindrift/numerics';
import { Unavailable, type Suite, type Trial, type Workload } from '../suite.js';

/** A full-rank Hermitian matrix without structure, the same in every process. */
function hermitian(size: number, complex: boolean, seed: number): DenseMatrix {
  const width = complex ? 2 : 1;
  const data = new Float64Array(width * size * size);
  let state = seed;
  // Park and Miller (1988), with the multiplier of 1993.
  const random = (): number => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const lower = width * (i * size + j);
      const upper = width * (j * size + i);
      data[lower] = data[upper] = random();
      if (complex && j < i) data[upper + 1] = -(data[lower + 1] = random());
    }
  }
  return { rows: size, columns: size, complex, data };
}

const OPERATIONS = {
  product: (algebra: LinearAlgebra, a: DenseMatrix, b: DenseMatrix) => algebra.multiply(a, b).data,
  // The vectors are computed but not compared, because their phases are arbitrary.
  eigen: (algebra: LinearAlgebra, a: DenseMatrix) => algebra.eigenHermitian(a).values,
};

function workload(operation: keyof typeof OPERATIONS, complex: boolean, size: number): Workload {
  function trial(algebra: LinearAlgebra): Trial {
    const [a, b] = [hermitian(size, complex, 12345), hermitian(size, complex, 67890)];
    return { run: () => OPERATIONS[operation](algebra, a, b) };
  }

  async function system(): Promise<Trial> {
    const algebra = (await import('@spindrift/numerics/node')).systemLinearAlgebra();
    if (!algebra) throw new Unavailable('no system LAPACK was found');
    return trial(algebra);
  }

  return {
    name: `${operation}-${complex ? 'complex' : 'real'}-${size}`,
    prepare: async () => trial((await import('@spindrift/numerics')).embeddedLinearAlgebra),
    baselines: [{ name: 'OpenBLAS', goal: 0.25, tolerance: 1e-12, prepare: system }],
  };
}

export const numerics: Suite = {
  solver: 'numerics',
  workloads: (['product', 'eigen'] as const).flatMap((operation) =>
    [false, true].flatMap((complex) => [16, 64, 512].map((size) => workload(operation, complex, size))),
  ),
};
