import { defineSolver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { VERSION } from './generated/version.js';
import { groundState } from './initial.js';
import { evolve, evolveOnCpu } from './kernels.js';
import { echo } from './tasks/echo.js';
import { quench } from './tasks/quench.js';
import { correlation, otoc } from './tasks/two-time.js';

export default defineSolver({
  name: 'trotter',
  version: VERSION,
  summary: 'Exact quantum dynamics of up to 30 spins: quenches, echoes, correlation functions and OTOCs',
  module: import.meta.url,
  citations: [
    'A. D. Dente, C. S. Bederián, P. R. Zangara and H. M. Pastawski, GPU accelerated Trotter-Suzuki solver for quantum spin dynamics (2013)',
  ],
  tasks: { quench, echo, correlation, otoc },
  kernels: { evolve, evolveOnCpu, groundState },
  // A coupling matrix may be a text table or a NumPy array.
  readers,
});
