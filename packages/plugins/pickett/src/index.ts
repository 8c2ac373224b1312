import { defineSolver } from '@spindrift/core';
import { spcat, spfit } from './commands.js';
import { terms } from './fit/kernel.js';
import { VERSION } from './generated/version.js';
import { catalogue } from './predict/kernel.js';
import { fit } from './tasks/fit.js';
import { predict } from './tasks/predict.js';

export default defineSolver({
  name: 'pickett',
  version: VERSION,
  summary: 'Fits and catalogues of rotational spectra, from the files of SPFIT and SPCAT',
  module: import.meta.url,
  citations: [
    'H. M. Pickett, The fitting and prediction of vibration-rotation spectra with spin interactions, J. Mol. Spectrosc. 148, 371 (1991)',
  ],
  tasks: { predict, fit },
  kernels: { catalogue, terms },
  commands: { spcat, spfit },
});
