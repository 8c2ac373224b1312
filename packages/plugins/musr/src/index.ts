import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { slopeTransform, spectrum } from './cluster/diagonalise.js';
import { propagate } from './cluster/propagate.js';
import { VERSION } from './generated/version.js';
import { asymmetry } from './tasks/asymmetry.js';
import { integral } from './tasks/integral.js';
import { modelAsymmetry } from './tasks/model-asymmetry.js';
import { polarization } from './tasks/polarization.js';

export default defineSolver({
  name: 'musr',
  version: VERSION,
  summary: 'Muon spin relaxation with hopping on any static function, from raw histograms to a fitted hop rate',
  module: import.meta.url,
  citations: [
    'G. Allodi and R. De Renzi, A numerical method to calculate the muon relaxation function in the presence of diffusion (2014)',
  ],
  tasks: { polarization, integral, asymmetry, 'model-asymmetry': modelAsymmetry },
  kernels: { spectrum, slopeTransform, propagate },
  // A static function and the data of a fit may be text tables.
  readers,
});
