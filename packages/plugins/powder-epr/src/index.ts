import { defineSolver } from '@spindrift/core';
import { partialSpectrum } from './average/kernel.js';
import { VERSION } from './generated/version.js';
import { gridMerit, gridWithErrors, meritOfGrid, orientationGridTask } from './tasks/grids.js';
import { resonanceFields, resonances } from './tasks/resonances.js';
import { cwSpectrum, frequencySpectrum } from './tasks/spectra.js';

export default defineSolver({
  name: 'powder-epr',
  version: VERSION,
  summary: 'cw EPR spectra of powders, crystals and solutions',
  module: import.meta.url,
  citations: [
    'S. K. Misra, Angular variation of electron paramagnetic resonance spectrum: simulation of a polycrystalline EPR spectrum, J. Magn. Reson. (1999)',
    'A. Ponti, Simulation of magnetic resonance static powder lineshapes: a quantitative assessment of spherical codes, J. Magn. Reson. (1999)',
  ],
  tasks: {
    'cw-spectrum': cwSpectrum,
    'frequency-spectrum': frequencySpectrum,
    resonances,
    'orientation-grid': orientationGridTask,
    'grid-merit': gridMerit,
  },
  kernels: { partialSpectrum, resonanceFields, gridWithErrors, meritOfGrid },
});
