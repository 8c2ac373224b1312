import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { levels } from './levels.js';
import { heatCapacity } from './tasks/heat-capacity.js';

export default defineSolver({
  name: '__name__',
  contract: 1,
  version: VERSION,
  summary: 'The magnetic heat capacity of a spin system',
  module: import.meta.url,
  tasks: { 'heat-capacity': heatCapacity },
  kernels: { levels },
});
