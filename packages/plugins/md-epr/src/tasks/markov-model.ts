import { defineTask } from '@spindrift/core';
import { markovModel, readRuns } from '@spindrift/epr';
import { markovFrames } from '../times.js';
import { RECORDED } from './examples.js';
import { estimateReading, MOTION, recordingSchema, trajectoryOf } from './recording.js';

export const markov = defineTask({
  summary: "A Markov model of the label's rotamers",
  input: recordingSchema,
  outputs: {
    state: { dims: ['state'], unit: '1', description: 'Labelled by the middle of each dihedral bin' },
    population: { dims: ['state'], unit: '1', description: 'The share of the time in each state' },
    transition: {
      dims: ['state', 'state2'],
      unit: '1',
      description: 'The chance of going from state to state2 in one lag',
    },
    timescale: { dims: ['mode'], unit: 'ns', description: '−lag/ln λ, the slowest first' },
  },
  plots: [
    { kind: 'bars', y: ['population'] },
    { kind: 'bars', y: ['timescale'] },
  ],
  example: { system: RECORDED },

  prepare: (job) => ({ keys: trajectoryOf(job), lag: job.options.markovLag }),
  estimate: estimateReading,
  async run({ keys, lag }, context) {
    const runs = await readRuns(keys, MOTION, context);
    const [{ interval }] = runs;
    const frames = markovFrames(lag, interval);
    const { states, population, transition, timescales } = markovModel(runs, frames);
    const labels = states.map((bins) => bins.map((bin) => `${60 + 120 * bin}°`).join(' '));
    return {
      state: { values: states.map((_, i) => i), labels },
      population,
      transition,
      timescale: timescales.map((lags) => 1e9 * lags * frames * interval),
    };
  },
});
