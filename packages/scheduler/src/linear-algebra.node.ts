import { embeddedLinearAlgebra, type LinearAlgebra } from '@spindrift/numerics';
import { systemLinearAlgebra } from '@spindrift/numerics/node';
import type { LinearAlgebraChoice } from './linear-algebra.js';

export function linearAlgebraProvider(choice: LinearAlgebraChoice): LinearAlgebra {
  if (choice === 'embedded') return embeddedLinearAlgebra;
  const provider = systemLinearAlgebra() ?? (choice === 'auto' ? embeddedLinearAlgebra : undefined);
  if (!provider)
    throw new Error(
      'LAPACK was not found: install the koffi package and OpenBLAS, or name the library in SPINDRIFT_LAPACK',
    );
  return provider;
}
