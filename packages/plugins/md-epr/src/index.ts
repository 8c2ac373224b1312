import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { VERSION } from './generated/version.js';
import { signals } from './signal/kernel.js';
import { cwSpectrum } from './tasks/cw-spectrum.js';
import { fid } from './tasks/fid.js';
import { frames } from './tasks/frames.js';
import { markov } from './tasks/markov-model.js';

export default defineSolver({
  name: 'md-epr',
  version: VERSION,
  summary: 'EPR spectra from molecular-dynamics and stochastic trajectories',
  module: import.meta.url,
  citations: [
    'D. Sezer, J. H. Freed and B. Roux, Simulating electron spin resonance spectra of nitroxide spin labels from molecular dynamics and stochastic trajectories, J. Chem. Phys. 128, 165106 (2008)',
  ],
  tasks: { 'cw-spectrum': cwSpectrum, fid, frames, 'markov-model': markov },
  kernels: { signals },
  // A trajectory may be a text table.
  readers,
});
