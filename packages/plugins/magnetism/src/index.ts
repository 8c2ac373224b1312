import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { denseSums, zeroFieldStates } from './methods/dense.js';
import { lowestLevels, sampledTraces } from './methods/lanczos.js';
import { multipletShifts } from './methods/multiplet-changes.js';
import { blockMultiplets } from './methods/multiplets.js';
import { levelsInFields } from './methods/sectors.js';
import { eigenstates } from './methods/states.js';
import { eprSeries } from './tasks/epr-series.js';
import { heatCapacity } from './tasks/heat-capacity.js';
import { levels } from './tasks/levels.js';
import { magnetization } from './tasks/magnetization.js';
import { magnetocaloric } from './tasks/magnetocaloric.js';
import { magnetometer } from './tasks/magnetometer.js';
import { multiplets } from './tasks/multiplets.js';
import { phi } from './tasks/phi.js';
import { states } from './tasks/states.js';
import { susceptibility } from './tasks/susceptibility.js';
import { susceptibilityTensor } from './tasks/tensor.js';

export default defineSolver({
  name: 'magnetism',
  version: VERSION,
  summary: 'Susceptibility, magnetisation, heat capacity and levels of molecular magnets',
  module: import.meta.url,
  citations: [
    'N. F. Chilton, R. P. Anderson, L. D. Turner, A. Soncini and K. S. Murray, PHI: a powerful new program for the analysis of anisotropic monomeric and exchange-coupled polynuclear d- and f-block complexes, J. Comput. Chem. 34, 1164 (2013)',
  ],
  tasks: {
    susceptibility,
    'susceptibility-tensor': susceptibilityTensor,
    magnetization,
    'heat-capacity': heatCapacity,
    magnetocaloric,
    levels,
    states,
    multiplets,
    magnetometer,
    'epr-series': eprSeries,
    phi,
  },
  kernels: {
    denseSums,
    zeroFieldStates,
    blockMultiplets,
    multipletShifts,
    sampledTraces,
    lowestLevels,
    levelsInFields,
    eigenstates,
  },
});
