import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { chirality } from './chirality.js';
import { VERSION } from './generated/version.js';
import { responseCurve } from './response-curve.js';
import { findStates } from './states.js';
import { lowest } from './tasks/lowest.js';
import { sectors } from './tasks/sectors.js';
import { allLevels, spectrum } from './tasks/spectrum.js';
import { structureFactor } from './tasks/structure-factor.js';
import { thermodynamics } from './tasks/thermodynamics.js';
import { thermalSums } from './thermal/kernel.js';

export type {} from './chirality.js';

export default defineSolver({
  name: 'exact-diag',
  version: VERSION,
  summary: 'Every level of a spin cluster by total spin and point group; Lanczos, thermodynamics, structure factors',
  module: import.meta.url,
  citations: [
    'S. Ghassemi Tabrizi and T. D. Kühne, Simultaneous spin and point-group adaptation in exact diagonalization of spin clusters (2025)',
  ],
  tasks: { sectors, spectrum, lowest, thermodynamics, 'structure-factor': structureFactor },
  kernels: { allLevels, findStates, responseCurve, thermalSums },
  terms: [chirality],
  // A coupling matrix may be a text table or a NumPy array.
  readers,
});
