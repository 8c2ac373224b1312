import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { lapackRoutines } from '../src/dense/lapack/routines.js';
import { systemLinearAlgebra } from '../src/index.node.js';
import { distance, hermitian, NO_LAPACK, randomMatrix } from './dense-support.js';

const system = systemLinearAlgebra();
const IMPORT = `import(${JSON.stringify(new URL('../dist/index.node.js', import.meta.url))})`;

function inNewProcess(expression: string, env: Record<string, string>) {
  const script = `${IMPORT}.then(({ systemLinearAlgebra }) => console.log(${expression}))`;
  return execFileSync(process.execPath, ['-e', script], { env: { ...process.env, ...env }, encoding: 'utf8' }).trim();
}

test('finds the system LAPACK, once', ({ skip }) => {
  if (!system && process.env.SPINDRIFT_REQUIRE_LAPACK !== '1') {
    process.stderr.write(`Skipping the LAPACK tests: ${NO_LAPACK}. Install OpenBLAS, or set SPINDRIFT_LAPACK.\n`);
    skip(NO_LAPACK);
  }
  expect(system?.name, NO_LAPACK).toBe('lapack');
  expect(systemLinearAlgebra()).toBe(system);
});

test('tries no other library than the one in SPINDRIFT_LAPACK', () => {
  expect(inNewProcess('String(systemLinearAlgebra())', { SPINDRIFT_LAPACK: 'no-such-library' })).toBe('undefined');
});

test('leaves a spare column after each matrix that LAPACK tridiagonalises', () => {
  const a = randomMatrix(34, 34, true, 1);
  const spare: number[] = [];
  const routines = lapackRoutines((name) => (...values) => {
    if (!/^zhe/.test(name)) return;
    const { buffer, byteOffset } = values[name === 'zhetrd' ? 2 : 3] as Float64Array;
    spare.push((buffer.byteLength - byteOffset - a.data.byteLength) / 16);
  });
  routines.eigenvaluesHermitian(a);
  routines.eigenHermitian(a);
  expect(spare).toEqual([34, 34, 34]);
});

describe.skipIf(!system)('system LAPACK', () => {
  test('leaves the environment as it was', () => {
    expect(
      inNewProcess('systemLinearAlgebra().name, process.env.OPENBLAS_NUM_THREADS', { OPENBLAS_NUM_THREADS: '3' }),
    ).toBe('lapack 3');
  });

  test('gives the same bits in several workers at once, which can be terminated in mid-call', async () => {
    const a = hermitian(randomMatrix(120, 120, true, 1));
    const expected = system!.eigenHermitian(a).vectors.data;
    const script = `
      const { parentPort, workerData } = require('node:worker_threads');
      ${IMPORT}.then(({ systemLinearAlgebra }) => {
        for (;;) parentPort.postMessage(systemLinearAlgebra().eigenHermitian(workerData).vectors.data);
      });`;
    async function distanceInWorker() {
      const worker = new Worker(script, { eval: true, workerData: a });
      const [data] = await once(worker, 'message');
      await worker.terminate();
      return distance(data, expected);
    }
    for (let round = 0; round < 2; round++)
      expect(await Promise.all([1, 2, 3].map(distanceInWorker))).toEqual([0, 0, 0]);
    expect(distance(system!.eigenHermitian(a).vectors.data, expected)).toBe(0);
  });
});
