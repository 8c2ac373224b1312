import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { directRates } from './redfield/rates.js';
import { redfieldRecovery } from './redfield/recovery.js';
import { redfieldResponse } from './redfield/spectrum.js';
import { cwSpectrum } from './tasks/cw-spectrum.js';
import { frequencySpectrum } from './tasks/frequency-spectrum.js';
import { recovery } from './tasks/recovery.js';
import { relaxationRates } from './tasks/relaxation-rates.js';
import { trajectories } from './trajectory/kernel.js';

export default defineSolver({
  name: 'bwart',
  version: VERSION,
  summary: 'Relaxation rates and line shapes from rotational trajectories and Redfield theory',
  module: import.meta.url,
  citations: [
    'D. P. Rangel, P. C. Baveye and B. H. Robinson, Direct simulation of magnetic resonance relaxation rates and line shapes from molecular trajectories, J. Phys. Chem. B 116, 6233 (2012)',
  ],
  tasks: {
    'relaxation-rates': relaxationRates,
    recovery,
    'cw-spectrum': cwSpectrum,
    'frequency-spectrum': frequencySpectrum,
  },
  kernels: { trajectories, directRates, redfieldRecovery, redfieldResponse },
});
