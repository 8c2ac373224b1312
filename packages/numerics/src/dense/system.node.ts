import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import { lapackRoutines } from './lapack/routines.js';
import type { LinearAlgebra } from './linear-algebra.js';
import { provider } from './provider.js';

/** Fastest first. Each must hold BLAS and LAPACK, itself or through the libraries that it loads. */
const LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: [
    '/opt/homebrew/opt/openblas/lib/libopenblas.dylib',
    '/usr/local/opt/openblas/lib/libopenblas.dylib',
    '/System/Library/Frameworks/Accelerate.framework/Accelerate',
  ],
  win32: ['libopenblas.dll', 'openblas.dll', 'mkl_rt.2.dll', 'liblapack.dll'],
};
const UNIX_LIBRARIES = ['libopenblas.so.0', 'libopenblas.so', 'libflexiblas.so.3', 'liblapack.so.3', 'liblapack.so'];

/** With the argument 1, each of these keeps its library to the calling thread. */
const THREAD_SETTERS = [
  'openblas_set_num_threads',
  'flexiblas_set_num_threads',
  'MKL_Set_Num_Threads',
  'BLASSetThreading',
];

let search: { found: LinearAlgebra | undefined } | undefined;

/**
 * Dense linear algebra by the system's LAPACK, on one thread; undefined without such a library or the optional
 * `koffi` package. The environment variable SPINDRIFT_LAPACK names the one library to try, which must have 32-bit
 * integers. Only the first call in a thread searches.
 */
export function systemLinearAlgebra(): LinearAlgebra | undefined {
  search ??= { found: find() };
  return search.found;
}

function find(): LinearAlgebra | undefined {
  const require = createRequire(import.meta.url) as (name: string) => typeof Koffi;
  // koffi's entry point first loads `https` and `crypto`, which take several times as long as its binary.
  const koffi =
    attempt(() => require(`koffi/build/koffi/${process.platform}_${process.arch}/koffi.node`)) ??
    attempt(() => require('koffi'));
  if (!koffi) return undefined;
  const chosen = process.env.SPINDRIFT_LAPACK;
  for (const name of chosen ? [chosen] : (LIBRARIES[process.platform] ?? UNIX_LIBRARIES)) {
    const found = attempt(() => connect(load(koffi, name)));
    if (found) return found;
  }
  return undefined;
}

/** OpenBLAS starts a thread for each core as it loads, unless the environment forbids it. */
function load(koffi: typeof Koffi, name: string): Koffi.IKoffiLib {
  const before = process.env.OPENBLAS_NUM_THREADS;
  process.env.OPENBLAS_NUM_THREADS = '1';
  try {
    return koffi.load(name);
  } finally {
    if (before === undefined) delete process.env.OPENBLAS_NUM_THREADS;
    else process.env.OPENBLAS_NUM_THREADS = before;
  }
}

function connect(library: Koffi.IKoffiLib): LinearAlgebra | undefined {
  const configuration = attempt(() => library.func('openblas_get_config', 'str', [])() as string);
  if (configuration?.includes('USE64BITINT')) return undefined;
  for (const setter of THREAD_SETTERS) attempt(() => void library.func(setter, 'void', ['int'])(1));
  if (process.platform === 'darwin') {
    // Accelerate has no setter before macOS 15, and a worker's `process.env` is only a copy.
    attempt(() => void library.func('setenv', 'int', ['str', 'str', 'int'])('VECLIB_MAXIMUM_THREADS', '1', 1));
  }
  const routines = lapackRoutines((name, pointers, characters) =>
    library.func(`${name}_`, 'void', [
      ...Array<string>(pointers).fill('void *'),
      ...Array<string>(characters).fill('size_t'),
    ]),
  );
  return provider('lapack', routines);
}

/** koffi reports a missing library or symbol by throwing. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
