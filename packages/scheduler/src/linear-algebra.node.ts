import { JobError } from '@spindrift/core';
import { embeddedLinearAlgebra, type LinearAlgebra } from '@spindrift/numerics';
import { systemLinearAlgebra } from '@spindrift/numerics/node';
import type { LinearAlgebraChoice } from './linear-algebra.js';

export function linearAlgebraProvider(choice: LinearAlgebraChoice): LinearAlgebra {
  if (choice === 'embedded') return embeddedLinearAlgebra;
  const provider = systemLinearAlgebra() ?? (choice === 'auto' ? embeddedLinearAlgebra : undefined);
  if (!provider)
    throw new JobError(
      [],
      'LAPACK needs an optional package (npm install koffi) and a library: OpenBLAS, or one named in SPINDRIFT_LAPACK',
    );
  return provider;
}
