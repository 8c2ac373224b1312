import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { solvePart } from './kernel.js';
import { allOrder } from './tasks/all-order.js';
import { energy } from './tasks/energy.js';
import { hyperfine } from './tasks/hyperfine.js';

export default defineSolver({
  name: 'atomic-perturbation',
  version: VERSION,
  summary: 'Energy and hyperfine constant of lithium-like ions, order by order and summed',
  module: import.meta.url,
  citations: [
    'J. M. Schulman and W. S. Lee, Perturbative studies of the ²S lithium atom: total energy and hyperfine interaction (1972)',
  ],
  tasks: { energy, hyperfine, 'all-order': allOrder },
  kernels: { solvePart },
});
