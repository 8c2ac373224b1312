import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { termRoots } from './roots.js';
import { solveState } from './scf/kernel.js';
import { check } from './tasks/check.js';
import { coefficients } from './tasks/coefficients.js';
import { scf } from './tasks/scf.js';
import { terms } from './tasks/terms.js';

export default defineSolver({
  name: 'vector-coupling',
  version: VERSION,
  summary: 'Term energies, vector coupling coefficients and Hartree-Fock for atoms with open shells',
  module: import.meta.url,
  citations: [
    'B. N. Plakhutin, A. V. Arbuznikov and A. B. Trofimov, Coupling coefficients for systems with two open electronic shells: transition metal ions with pᴹdᴺ configuration (1993)',
  ],
  tasks: { terms, coefficients, check, scf },
  kernels: { termRoots, solveState },
});
