import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { blocks } from './blocks.js';
import { VERSION } from './generated/version.js';
import { pilot } from './pilot.js';
import { quench } from './quench.js';

export default defineSolver({
  name: 'weiss-field',
  version: VERSION,
  summary: 'Exact quenches of hundreds of spins at short times, from noisy product states',
  module: import.meta.url,
  citations: [
    'S. E. Begg, A. G. Green and M. J. Bhaseen, Time-evolving Weiss fields in the stochastic approach to quantum spins, Phys. Rev. B 104, 024408 (2021)',
  ],
  tasks: { quench },
  kernels: { blocks, pilot },
  // For coupling matrices and the fields of earlier results.
  readers,
});
