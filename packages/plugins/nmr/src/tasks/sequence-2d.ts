import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { planeFile } from '../jcamp.js';
import { acquire, frozenExperiment } from '../sequence/acquire.js';
import { DIAGRAM_OUTPUTS, DIAGRAM_PLOT, diagramOf } from '../sequence/diagram.js';
import { estimateExperiment } from '../sequence/estimate.js';
import { poseExperiment } from '../sequence/experiment.js';
import { PATHWAY_OUTPUTS, pathwayReport } from '../sequence/pathways.js';
import { axesOf, partOf, planeOf } from '../sequence/processing.js';
import { experimentKeys, indirectSchema, optionsSchema } from '../sequence/schema.js';
import { systemSchema } from '../system/schema.js';
import { TWO_PROTONS } from './examples.js';

export const sequence2d = defineTask({
  summary: 'The signals and the spectrum of a two-dimensional pulse sequence',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({ ...experimentKeys(words), indirect: indirectSchema(words) }),
      options: optionsSchema(),
    }),
  outputs: {
    time: { dims: ['time'], unit: 's', description: 't2' },
    fidReal: {
      dims: ['row', 'time'],
      unit: '1',
      description: 'Re s, with no window; rows in the order of acquisition',
    },
    fidImag: { dims: ['row', 'time'], unit: '1', description: 'Im s' },
    frequency1: { dims: ['frequency1'], unit: 'Hz', description: 'The indirect frequency, from the carrier' },
    frequency2: { dims: ['frequency2'], unit: 'Hz', description: 'The direct one' },
    shift1: { dims: ['frequency1'], unit: 'ppm', description: 'The indirect chemical shift' },
    shift2: { dims: ['frequency2'], unit: 'ppm', description: 'The direct one' },
    spectrum: { dims: ['frequency1', 'frequency2'], unit: 's2', description: 'The real part, or the magnitude' },
    ...PATHWAY_OUTPUTS,
    ...DIAGRAM_OUTPUTS,
  },
  plots: [{ kind: 'contours', x: 'shift2', y: 'shift1', z: 'spectrum', reverse: true, reverseY: true }, DIAGRAM_PLOT],
  attachments: { '.jdx': 'The spectrum, as JCAMP-DX' },
  example: {
    system: TWO_PROTONS,
    experiment: {
      spectrometer: '400 MHz',
      carriers: { '1H': '2 ppm' },
      sequence: [
        { pulse: '1H', flip: '90 deg', quadrature: true },
        { evolve: 1 },
        { pulse: '1H', flip: '90 deg' },
        { select: { '1H': [2, -2] } },
        { pulse: '1H', flip: '90 deg' },
      ],
      acquire: { channel: '1H', points: 64, width: '240 Hz', processing: { window: 'cosine-squared' } },
      indirect: {
        channel: '1H',
        points: 64,
        width: '240 Hz',
        mode: 'states',
        processing: { window: 'cosine-squared' },
      },
    },
  },
  prepare: poseExperiment,
  estimate: estimateExperiment,

  async run(posed, context) {
    const experiment = frozenExperiment(posed, context);
    const { direct, indirect = direct, cycle } = experiment;
    const fid = await acquire(experiment, context);
    const [first, second, spectrum] = [axesOf(indirect), axesOf(direct), planeOf(fid, indirect, direct, cycle.mode)];
    context.attach('.jdx', () => planeFile([indirect.channel, direct.channel], [first.shift, second.shift], spectrum));
    return {
      time: second.time,
      fidReal: partOf(fid, 0),
      fidImag: partOf(fid, 1),
      frequency1: first.frequency,
      frequency2: second.frequency,
      shift1: first.shift,
      shift2: second.shift,
      spectrum,
      ...(await pathwayReport(experiment, context)),
      ...diagramOf(experiment),
    };
  },
});
