/** The inner motion and the table of a `PathModel`, from the frames of a file. Tensors are averaged, never angles. */
import type { JobPath, Tensor } from '@spindrift/core';
import { jumpProcess } from '../motion/jump.js';
import { markovModel } from '../trajectory/markov.js';
import type { Run } from '../trajectory/run.js';
import type { PathModel } from './model.js';

type Inner = Pick<PathModel, 'inner' | 'table' | 'width'>;

/** Adds weight·R·T·Rᵀ of each of the flat `tensors` to one row of a table. */
function addTurned(
  table: Float64Array,
  row: number,
  R: Float64Array,
  frame: number,
  tensors: number[],
  weight: number,
): void {
  for (let t = 0, to = row * tensors.length; t < tensors.length; t += 9)
    for (let i = 9 * frame; i < 9 * frame + 9; i += 3) {
      const u = weight * (R[i] * tensors[t] + R[i + 1] * tensors[t + 3] + R[i + 2] * tensors[t + 6]);
      const v = weight * (R[i] * tensors[t + 1] + R[i + 1] * tensors[t + 4] + R[i + 2] * tensors[t + 7]);
      const w = weight * (R[i] * tensors[t + 2] + R[i + 1] * tensors[t + 5] + R[i + 2] * tensors[t + 8]);
      for (let j = 9 * frame; j < 9 * frame + 9; j += 3) table[to++] += u * R[j] + v * R[j + 1] + w * R[j + 2];
    }
}

/** How runs are cut into paths. */
export interface Windows {
  /** The frames that are averaged into one block. An incomplete last block is dropped. */
  readonly frames: number;
  /** The blocks of a window, and from one start to the next. Only windows that fit whole into a run are used. */
  readonly length: number;
  readonly lag: number;
  /** The steps of a path in each block, for tumbling that needs shorter ones. */
  readonly substeps: number;
}

export function recordedPaths(runs: readonly Run[], tensors: readonly Tensor[], windows: Windows): Inner {
  const { frames, length, lag, substeps } = windows;
  const flat = tensors.flat(2);
  const width = flat.length;
  const blocks = runs.map((run) => Math.floor(run.frames.length / 9 / frames));
  const table = new Float64Array(width * substeps * blocks.reduce((all, count) => all + count));
  const starts: number[] = [];
  let row = 0;
  runs.forEach((run, i) => {
    for (let block = 0; block < blocks[i]; block++, row += substeps) {
      if (block % lag === 0 && block + length <= blocks[i]) starts.push(row);
      for (let k = 0; k < frames; k++) addTurned(table, row, run.frames, block * frames + k, flat, 1 / frames);
      for (let k = 1; k < substeps; k++) table.copyWithin((row + k) * width, row * width, (row + 1) * width);
    }
  });
  return { inner: { kind: 'recorded', starts: Int32Array.from(starts) }, table, width };
}

/** Jumps among the states of the Markov model at a lag of so many frames, each with the mean tensors of its frames. */
export function markovPaths(runs: readonly Run[], tensors: readonly Tensor[], lag: number, path: JobPath): Inner {
  const { stateOfFrame, rates } = markovModel(runs, lag, path);
  const flat = tensors.flat(2);
  const visits = new Float64Array(rates.length);
  for (const states of stateOfFrame) for (const state of states) visits[state]++;
  const table = new Float64Array(flat.length * rates.length);
  runs.forEach((run, i) =>
    stateOfFrame[i].forEach((state, frame) => addTurned(table, state, run.frames, frame, flat, 1 / visits[state])),
  );
  const perSecond = rates.flat().map((rate) => rate / (lag * runs[0].interval));
  return { inner: { kind: 'jump', ...jumpProcess(perSecond, path) }, table, width: flat.length };
}
