import { defineTask } from '@spindrift/core';
import { readRuns } from '@spindrift/epr';
import { RECORDED } from './examples.js';
import { estimateReading, MOTION, recordingSchema, trajectoryOf } from './recording.js';

function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export const frames = defineTask({
  summary: "The label's axes and dihedral angles in each frame of a trajectory",
  input: recordingSchema,
  outputs: {
    time: { dims: ['time'], unit: 'ps', description: 'From 0 in each run, with timeScale' },
    frame: { dims: ['time', 'axis', 'axis2'], unit: '1', description: 'Entry (i, j) is component i of label axis j' },
    angle: { dims: ['angle'], unit: '1', description: 'The number of each dihedral angle', optional: true },
    dihedral: { dims: ['time', 'angle'], unit: 'deg', description: 'χ1, χ2, … of a known label', optional: true },
    run: {
      dims: ['time'],
      unit: '1',
      description: 'For a list of files: the one that holds the frame',
      optional: true,
    },
  },
  plots: [
    { kind: 'lines', x: 'time', y: ['dihedral'] },
    { kind: 'lines', x: 'time', y: ['frame'] },
  ],
  example: { system: RECORDED },

  prepare: trajectoryOf,
  estimate: estimateReading,
  async run(keys, context) {
    const runs = await readRuns(keys, MOTION, context);
    const each = (value: (frame: number, run: number) => number): Float64Array =>
      joined(runs.map((run, i) => new Float64Array(run.frames.length / 9).map((_, frame) => value(frame, i))));
    const time = each((frame) => 1e12 * runs[0].interval * frame);
    const dihedral = joined(runs.map((run) => run.dihedrals)).map((angle) => (180 * angle) / Math.PI);
    const angles = Array.from({ length: runs[0].angleCount }, (_, k) => k + 1);
    return {
      time,
      frame: { values: joined(runs.map((run) => run.frames)), shape: [time.length, 3, 3] },
      ...(dihedral.length > 0 && { angle: { values: angles, labels: angles.map((k) => `χ${k}`) }, dihedral }),
      ...(runs.length > 1 && { run: each((_, run) => run) }),
    };
  },
});
