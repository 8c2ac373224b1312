import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { VERSION } from './generated/version.js';
import { slowestModes } from './linear/spectrum.js';
import { susceptibility } from './linear/susceptibility.js';
import { trajectories } from './stochastic/kernel.js';
import { acSusceptibility } from './tasks/ac-susceptibility.js';
import { hysteresis } from './tasks/hysteresis.js';
import { relaxationSpectrum } from './tasks/relaxation-spectrum.js';
import { stepResponse } from './tasks/step-response.js';
import { systemMatrix } from './tasks/system-matrix.js';
import { tracerResponse } from './tasks/tracer-response.js';
import { waveform } from './tasks/waveform.js';
import { timeResponse } from './time/kernel.js';

export default defineSolver({
  name: 'diffusion-jump',
  contract: 1,
  version: VERSION,
  summary: 'Magnetic nanoparticles in time-varying fields, with Brownian and Néel relaxation together',
  module: import.meta.url,
  citations: [
    'P. Ilg, Nonequilibrium response of magnetic nanoparticles to time-varying magnetic fields: Contributions from Brownian and Néel processes, Phys. Rev. E 109, 034603 (2024)',
  ],
  tasks: {
    'relaxation-spectrum': relaxationSpectrum,
    'step-response': stepResponse,
    'ac-susceptibility': acSusceptibility,
    hysteresis,
    'tracer-response': tracerResponse,
    'system-matrix': systemMatrix,
    waveform,
  },
  kernels: { slowestModes, susceptibility, timeResponse, trajectories },
  // A waveform may be a text table.
  readers,
});
