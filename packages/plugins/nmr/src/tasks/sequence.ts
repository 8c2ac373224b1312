import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { fidFile, spectrumFile } from '../jcamp.js';
import { acquire, frozenExperiment } from '../sequence/acquire.js';
import { DIAGRAM_OUTPUTS, DIAGRAM_PLOT, diagramOf } from '../sequence/diagram.js';
import { estimateExperiment } from '../sequence/estimate.js';
import { poseExperiment } from '../sequence/experiment.js';
import { PATHWAY_OUTPUTS, pathwayReport } from '../sequence/pathways.js';
import { axesOf, partOf, spectrumOf } from '../sequence/processing.js';
import { experimentKeys, optionsSchema } from '../sequence/schema.js';
import { systemSchema } from '../system/schema.js';
import { TWO_PROTONS } from './examples.js';

export const sequence = defineTask({
  summary: 'The signal and the spectrum of a pulse sequence',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject(experimentKeys(words)),
      options: optionsSchema(),
    }),
  outputs: {
    time: { dims: ['time'], unit: 's', description: 'From the start of the acquisition' },
    fidReal: {
      dims: ['time'],
      unit: '1',
      description: 'Re s, with no window; one proton after 90° about y gives exp(iΩt)',
    },
    fidImag: { dims: ['time'], unit: '1', description: 'Im s' },
    frequency: { dims: ['frequency'], unit: 'Hz', description: 'From the carrier' },
    shift: { dims: ['frequency'], unit: 'ppm', description: 'The same as a chemical shift' },
    spectrumReal: { dims: ['frequency'], unit: 's', description: 'The real part of the transform' },
    spectrumImag: { dims: ['frequency'], unit: 's', description: 'Its imaginary part' },
    ...PATHWAY_OUTPUTS,
    ...DIAGRAM_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'shift', y: ['spectrumReal'], yLabel: 'Spectrum', reverse: true }, DIAGRAM_PLOT],
  attachments: { '.jdx': 'The spectrum, as JCAMP-DX', '_fid.jdx': 'The signal, as JCAMP-DX' },
  example: {
    system: { ...TWO_PROTONS, relaxation: { t1: '1 s', t2: '0.3 s' } },
    experiment: {
      spectrometer: '400 MHz',
      carriers: { '1H': '2 ppm' },
      sequence: [
        { pulse: '1H', flip: '90 deg', phase: 'y' },
        { delay: '2 ms' },
        { pulse: '1H', flip: '180 deg' },
        { delay: '2 ms' },
      ],
      acquire: { channel: '1H', points: 512, width: '300 Hz' },
    },
  },
  prepare: poseExperiment,
  estimate: estimateExperiment,

  async run(posed, context) {
    const experiment = frozenExperiment(posed, context);
    const { direct } = experiment;
    const fid = await acquire(experiment, context);
    const [axes, spectrum] = [axesOf(direct), spectrumOf(fid, direct)];
    const [fidReal, fidImag, spectrumReal, spectrumImag] = [fid, spectrum].flatMap((pairs) => [
      partOf(pairs, 0),
      partOf(pairs, 1),
    ]);
    context.attach('.jdx', () => spectrumFile(direct.channel, axes.shift, [spectrumReal, spectrumImag]));
    context.attach('_fid.jdx', () => fidFile(direct.channel, axes.time, [fidReal, fidImag]));
    return {
      ...axes,
      fidReal,
      fidImag,
      spectrumReal,
      spectrumImag,
      ...(await pathwayReport(experiment, context)),
      ...diagramOf(experiment),
    };
  },
});
