import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { VERSION } from './generated/version.js';
import { grid } from './grid/kernel.js';
import { equilibrium, stationary } from './tasks/equilibrium.js';
import { errorRate } from './tasks/error-rate.js';
import { evolution } from './tasks/evolution.js';
import { propagation } from './tasks/follow.js';
import { oscillation, rotation } from './tasks/oscillation.js';
import { relaxation, relaxationTime } from './tasks/relaxation-time.js';
import { search, writeCurrent } from './tasks/write-current.js';
import { path } from './trajectories/noiseless.js';
import { trajectories } from './trajectories/sampled.js';

export default defineSolver({
  name: 'fokker-planck',
  version: VERSION,
  summary: 'Thermal switching of a macrospin and of the Mn3Sn octupole',
  module: import.meta.url,
  citations: [
    'W. F. Brown, Jr., Thermal fluctuations of a single-domain particle, Phys. Rev. 130, 1677 (1963)',
    'S. Qian and S. Rakheja, Fokker–Planck framework for stochastic octupole moment dynamics in chiral antiferromagnet Mn3Sn (2026)',
  ],
  tasks: {
    equilibrium,
    evolution,
    'error-rate': errorRate,
    'write-current': writeCurrent,
    'relaxation-time': relaxationTime,
    oscillation,
  },
  kernels: { propagation, stationary, relaxation, rotation, search, grid, trajectories, path },
  // A pulse may be a text table.
  readers,
});
