import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { firstOrder } from './first-order/kernel.js';
import { VERSION } from './generated/version.js';
import { secondOrder } from './second-order/kernel.js';
import { compareSampling } from './tasks/compare-sampling.js';
import { quench } from './tasks/quench.js';

export default defineSolver({
  name: 'bbgky',
  version: VERSION,
  summary: 'Quenches of up to 10,000 spins by discrete phase-space sampling, with correlations',
  module: import.meta.url,
  citations: [
    'L. Pucci, A. Roy and M. Kastner, Simulation of quantum spin dynamics by phase space sampling of Bogoliubov-Born-Green-Kirkwood-Yvon trajectories, Phys. Rev. B 93, 174302 (2016)',
    'J. Schachenmayer, A. Pikovski and A. M. Rey, Many-body quantum spin dynamics with Monte Carlo trajectories on a discrete phase space, Phys. Rev. X 5, 011022 (2015)',
  ],
  tasks: { quench, 'compare-sampling': compareSampling },
  kernels: { firstOrder, secondOrder },
  // For coupling matrices.
  readers,
});
