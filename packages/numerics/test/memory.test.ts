import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  address,
  complex,
  ContinuedFraction,
  embeddedLinearAlgebra,
  fft,
  hessenbergResolvent,
  KroneckerOperator,
  norm,
  sparseOperator,
  withWorkspace,
  Workspace,
} from '../src/index.js';
import { HEAP_BYTES } from '../src/memory.js';
import { generator, hermitian, randomMatrix } from './dense-support.js';
import { randomSparse, randomVector } from './support.js';

test('freed memory is used again, and comes back as zeros', () => {
  const first = withWorkspace((workspace) => address(workspace.float64(100).fill(1)));
  withWorkspace((workspace) => {
    const array = workspace.float64(100);
    expect([address(array), Math.max(...array)]).toEqual([first, 0]);
  });
});

test('blocks are aligned, never overlap, and merge when freed in any order', () => {
  const largeBlock = () => withWorkspace((workspace) => workspace.reserve(1e6));
  const before = largeBlock();
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(3), fc.option(fc.nat(500), { freq: 4 })), { maxLength: 60, size: 'max' }),
      (moves) => {
        const owners = [0, 1, 2, 3].map(() => ({ workspace: new Workspace(), arrays: [] as Int32Array[] }));
        for (const [owner, length] of moves) {
          const { workspace, arrays } = owners[owner];
          if (length !== null) arrays.push(workspace.int32(length).fill(owner));
          else {
            workspace.dispose();
            arrays.length = 0;
          }
        }
        owners.forEach(({ workspace, arrays }, owner) => {
          expect(arrays.every((array) => address(array) % 64 === 0 && array.every((value) => value === owner))).toBe(
            true,
          );
          workspace.dispose();
        });
        expect(largeBlock()).toBe(before);
      },
    ),
  );
});

test('a workspace is freed when its work throws', () => {
  let start = 0;
  const fail = (workspace: Workspace) => {
    start = workspace.reserve(64);
    throw new Error('failed');
  };
  expect(() => withWorkspace(fail)).toThrow('failed');
  expect(withWorkspace((workspace) => workspace.reserve(64))).toBe(start);
});

test.for([NaN, -8, Infinity])('%d is refused as a length, and the heap stays whole', (length) => {
  const before = withWorkspace((workspace) => workspace.reserve(1e6));
  expect(() => withWorkspace((workspace) => workspace.float64(length))).toThrow(RangeError);
  expect(withWorkspace((workspace) => workspace.reserve(1e6))).toBe(before);
});

test('arrays stay valid when the memory grows', () => {
  withWorkspace((workspace) => {
    const old = workspace.float64([3, 0]);
    workspace.reserve(100e6);
    expect(workspace.float64(2).buffer).not.toBe(old.buffer);
    old[1] = 4;
    expect(norm(old)).toBe(5);
  });
});

test('kernels give the same numbers above 2 GB', () => {
  const compute = (workspace: Workspace) => {
    const random = generator(1);
    const vector = () => workspace.float64(randomVector(16, random));
    const [x, y, z, segments] = [vector(), vector(), vector(), [{ rows: 4, width: 4 }]];
    const term = {
      source: 0,
      target: 0,
      outer: randomSparse(4, 4, false, random, 1),
      inner: randomSparse(4, 4, true, random, 1),
    };
    new KroneckerOperator({ sources: segments, targets: segments, terms: [term] }, workspace).apply(
      x,
      y,
      complex(1, 2),
    );
    sparseOperator(randomSparse(16, 16, true, random), workspace).apply(y, z);
    fft(z, 1);
    const matrix = randomMatrix(40, 40, true, 1);
    return [
      norm(z),
      new ContinuedFraction(z, workspace).evaluate([complex(1), complex(2)], [complex(3)]),
      hessenbergResolvent(randomMatrix(16, 16, true, 1), x, z),
      embeddedLinearAlgebra.solve(matrix, embeddedLinearAlgebra.multiply(matrix, matrix)),
      embeddedLinearAlgebra.eigenHermitian(hermitian(matrix)),
    ];
  };
  const expected = withWorkspace(compute);
  for (const offset of [2 ** 31 - 300, 3.9 * 2 ** 30]) {
    withWorkspace((workspace) => {
      workspace.reserve(offset - workspace.reserve(64));
      expect(compute(workspace)).toEqual(expected);
    });
  }
});

test('running out of memory is an error that leaves the heap usable', () => {
  withWorkspace((workspace) => {
    expect(() => workspace.reserve(HEAP_BYTES)).toThrow(/out of kernel memory/);
    workspace.reserve(0.6 * HEAP_BYTES);
    expect(() => workspace.float64(HEAP_BYTES / 16)).toThrow(/out of kernel memory/);
    expect(norm(workspace.float64([3, 4]))).toBe(5);
  });
});
