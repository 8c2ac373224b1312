import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { orderOfMotion } from './orientation/order.js';
import { directorResponse } from './response/kernel.js';
import { cwSpectrum } from './tasks/cw-spectrum.js';
import { frequencySpectrum } from './tasks/frequency-spectrum.js';
import { orderParameters } from './tasks/order-parameters.js';

export default defineSolver({
  name: 'sle',
  version: VERSION,
  summary: 'Slow-motion EPR and NMR spectra from the stochastic Liouville equation',
  module: import.meta.url,
  citations: [
    'J. Lehner and S. Stoll, Modeling of motional EPR spectra using hindered Brownian rotational diffusion and the stochastic Liouville equation, J. Chem. Phys. 152, 094103 (2020)',
  ],
  tasks: { 'cw-spectrum': cwSpectrum, 'frequency-spectrum': frequencySpectrum, 'order-parameters': orderParameters },
  kernels: { directorResponse, orderOfMotion },
});
