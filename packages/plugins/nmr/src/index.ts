import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { signals } from './sequence/signals.js';
import { clusterLines } from './spectrum/lines.js';
import { rates, tumblingRates } from './tasks/rates.js';
import { sequence2d } from './tasks/sequence-2d.js';
import { sequence } from './tasks/sequence.js';
import { spectrum } from './tasks/spectrum.js';

export default defineSolver({
  name: 'nmr',
  version: VERSION,
  summary: 'Liquid-state NMR spectra and pulse sequences with gradients, diffusion and relaxation',
  module: import.meta.url,
  citations: [
    'G. H. Meresi, M. Cuperlovic, W. E. Palke and J. T. Gerig, Pulsed field gradients in simulations of one- and two-dimensional NMR spectra, J. Magn. Reson. 137, 186 (1999)',
  ],
  tasks: { spectrum, sequence, 'sequence-2d': sequence2d, rates },
  kernels: { clusterLines, signals, tumblingRates },
});
