import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { solvePoint } from './kernel.js';
import { casvb, spinCoupled, vbscf } from './tasks/molecule.js';
import { scan } from './tasks/scan.js';
import { spinAlgebra, spinBasisTask } from './tasks/spin-basis.js';

export default defineSolver({
  name: 'valence-bond',
  version: VERSION,
  summary: 'Spin-coupled and classical valence bond wavefunctions of molecules, from a geometry or an FCIDUMP',
  module: import.meta.url,
  citations: [
    'B. Friis-Jensen, D. L. Cooper and S. Rettrup, Spin-coupled calculations based on projected spin eigenfunctions (1998)',
  ],
  tasks: { 'spin-basis': spinBasisTask, 'spin-coupled': spinCoupled, vbscf, casvb, scan },
  kernels: { spinAlgebra, solvePoint },
});
