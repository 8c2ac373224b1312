import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { VERSION } from './generated/version.js';
import { evaluate } from './tasks/evaluate.js';
import { inherentStructures } from './tasks/inherent-structures.js';
import { minimize } from './tasks/minimize.js';
import { path } from './tasks/path.js';
import { band, curvatures, descend, heatAndQuench, relax } from './units.js';

export default defineSolver({
  name: 'oso-lbfgs',
  version: VERSION,
  summary: 'Classical spin lattices: skyrmions, their barriers, and what a heat pulse leaves behind',
  module: import.meta.url,
  citations: [
    'A. V. Ivanov, V. M. Uzdin and H. Jónsson, Fast and robust algorithm for energy minimization of spin systems applied in an analysis of high temperature spin configurations in terms of skyrmion density (2021)',
  ],
  tasks: { evaluate, minimize, path, 'inherent-structures': inherentStructures },
  kernels: { relax, descend, curvatures, band, heatAndQuench },
  // For OVF states and coupling matrices.
  readers,
});
