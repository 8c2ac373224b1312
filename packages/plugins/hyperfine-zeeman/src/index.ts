import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { scanFields } from './spin/scan.js';
import { levels } from './tasks/levels.js';
import { rovibrational } from './tasks/rovibrational.js';
import { transitions } from './tasks/transitions.js';
import { solveSpecies } from './triatomic/kernel.js';

export default defineSolver({
  name: 'hyperfine-zeeman',
  version: VERSION,
  summary: 'Hyperfine and Zeeman structure of rovibrational levels, with exact nuclear permutation symmetry',
  module: import.meta.url,
  citations: [
    'G. Avila, A. Sunaga, S. Komorovsky and E. Mátyus, Hyperfine rovibrational states of H₃⁺ in a weak external magnetic field (2024)',
  ],
  tasks: { levels, transitions, rovibrational },
  kernels: { scanFields, solveSpecies },
});
