import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { inFields } from './magnetic/fields.js';
import { magneticModel } from './magnetic/model.js';
import { correlationDiagram, spinsOfStates } from './tasks/correlation-diagram.js';
import { density, thermalDensity } from './tasks/density.js';
import { freeIon, freeMultiplets } from './tasks/free-ion.js';
import { doubletTensors, gTensors } from './tasks/g-tensor.js';
import { analysedStates, energyShifts, everyEnergy, levels } from './tasks/levels.js';
import { magnetization } from './tasks/magnetization.js';
import { parameters } from './tasks/parameters.js';
import { parentage, parentWeights } from './tasks/parentage.js';
import { basisError } from './tasks/problem.js';
import { spinHamiltonian, spinProjection } from './tasks/spin-hamiltonian.js';
import { susceptibility } from './tasks/susceptibility.js';
import { torque } from './tasks/torque.js';
import { dipoleLines, transitions } from './tasks/transitions.js';

export default defineSolver({
  name: 'crystal-field',
  version: VERSION,
  summary: 'Levels, g-tensors and magnetism of one open d or f shell in a crystal field',
  module: import.meta.url,
  citations: ['L. Fiorucci and E. Ravera, NJA-CFS: Not Just Another Crystal Field Software (2025)'],
  tasks: {
    levels,
    parameters,
    'g-tensor': gTensors,
    'spin-hamiltonian': spinHamiltonian,
    susceptibility,
    magnetization,
    torque,
    'correlation-diagram': correlationDiagram,
    transitions,
    'free-ion': freeIon,
    parentage,
    density,
  },
  kernels: {
    everyEnergy,
    analysedStates,
    energyShifts,
    basisError,
    doubletTensors,
    spinProjection,
    magneticModel,
    inFields,
    spinsOfStates,
    dipoleLines,
    freeMultiplets,
    parentWeights,
    thermalDensity,
  },
});
