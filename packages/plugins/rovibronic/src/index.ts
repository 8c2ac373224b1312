import { defineSolver } from '@spindrift/core';
import { VERSION } from './generated/version.js';
import { tallies } from './levels/census.js';
import { gatherSticks, listLines, namedLines } from './lines/kernels.js';
import { fieldBasis, fieldLevels, levelsInFields } from './tasks/field-levels.js';
import { franckCondon } from './tasks/franck-condon.js';
import { levels, listLevels } from './tasks/levels.js';
import { lines } from './tasks/lines.js';
import { spectrum } from './tasks/spectrum.js';
import { correlations } from './vibrational/correlation.js';
import { vibronicLines } from './vibrational/walk.js';

export default defineSolver({
  name: 'rovibronic',
  version: VERSION,
  summary: 'Band spectra of linear molecules, symmetric tops and asymmetric tops',
  module: import.meta.url,
  citations: [
    'C. M. Western, PGOPHER: A program for simulating rotational, vibrational and electronic spectra, J. Quant. Spectrosc. Radiat. Transfer 186, 221 (2017)',
  ],
  tasks: { levels, lines, spectrum, 'field-levels': fieldLevels, 'franck-condon': franckCondon },
  kernels: {
    tallies,
    listLevels,
    listLines,
    namedLines,
    gatherSticks,
    fieldBasis,
    levelsInFields,
    vibronicLines,
    correlations,
  },
});
