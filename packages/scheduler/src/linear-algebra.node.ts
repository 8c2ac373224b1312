import { embeddedLinearAlgebra, type LinearAlgebra } from '@spindrift/numerics';
import { systemLinearAlgebra } from '@spindrift/numerics/node';

export function linearAlgebraProvider(choice: 'auto' | LinearAlgebra['name']): LinearAlgebra {
  if (choice === 'embedded') return embeddedLinearAlgebra;
  const provider = systemLinearAlgebra() ?? (choice === 'auto' ? embeddedLinearAlgebra : undefined);
  if (!provider)
    throw new Error(
      'LAPACK was not found: install the koffi package and OpenBLAS, or name the library in SPINDRIFT_LAPACK',
    );
  return provider;
}
