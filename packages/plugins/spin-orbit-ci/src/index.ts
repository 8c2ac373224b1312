import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { respondToXi, solvePoint } from './kernels.js';
import { atomicParameter } from './tasks/atomic-parameter.js';
import { gradient } from './tasks/gradient.js';
import { crossing, optimize } from './tasks/optimize.js';
import { scan } from './tasks/scan.js';
import { states } from './tasks/states.js';

export { createSurface, type Surface, type SurfaceDefinition, type SurfacePoint } from './surface.js';

export default defineSolver({
  name: 'spin-orbit-ci',
  version: VERSION,
  summary: 'Semiempirical excited states with spin-orbit coupling, and analytic gradients of the spin-mixed states',
  module: import.meta.url,
  citations: [
    'G. Granucci and M. Persico, Gradients for configuration interaction energies with spin-orbit coupling in a semiempirical framework, J. Comput. Chem. 32, 2690 (2011)',
  ],
  tasks: { states, gradient, optimize, crossing, scan, 'atomic-parameter': atomicParameter },
  kernels: { solvePoint, respondToXi },
});
