/** Ensembles on a GPU: a thread for each sample, which keeps its records for the host to sum. */
import type { Gpu } from '@spindrift/core';
import { RANDOM_WGSL, seedWords } from '@spindrift/numerics';
import type { EnsembleBlock, EnsemblePlan, LangevinModel } from './model.js';

function shader({ variables, traits, noises, jumps, wgsl }: LangevinModel, drives: number, constants: number): string {
  return /* wgsl */ `${RANDOM_WGSL}
const VARIABLES = ${variables}u;
const WIDTH = ${variables + traits}u;
const NOISES = ${noises}u;
const DRIVES = ${drives}u;
const CONSTANTS = ${constants}u;
alias State = array<f32, VARIABLES>;

// A stretch of no steps is given one of no length. \`record\` counts from 1, and 0 is none.
struct Stretch { first: u32, end: u32, record: u32 }
struct Plan { seedLow: u32, seedHigh: u32, records: u32, count: u32, stretches: array<Stretch> }
@group(0) @binding(0) var<storage, read_write> plan: Plan;
// The constants, then for each stretch its step and its drive at both ends.
@group(0) @binding(1) var<storage, read_write> table: array<f32>;
@group(0) @binding(2) var<storage, read_write> samples: array<f32>;
// For each sample its number, the steps whose noise it has drawn, and its stretch.
@group(0) @binding(3) var<storage, read_write> places: array<u32>;
@group(0) @binding(4) var<storage, read_write> records: array<f32>;

var<private> numbers: array<f32, DRIVES + CONSTANTS>;
var<private> traits: array<f32, ${Math.max(1, traits)}>;
var<private> normals: array<f32, NOISES>;
${wgsl}

fn setDrive(row: u32, share: f32) {
  for (var i = 0u; i < DRIVES; i++) {
    let start = table[row + 1u + i];
    numbers[i] = table[row] * (start + share * (table[row + 1u + DRIVES + i] - start));
  }
}

fn drawNoise(sample: u32, steps: u32) {
  var four: vec4f;
  // Four steps use NOISES whole draws.
  let offset = (steps & 3u) * NOISES;
  for (var i = 0u; i < NOISES; i++) {
    let k = offset + i;
    if (i == 0u || (k & 3u) == 0u) {
      four = randomNormals(vec2u(plan.seedLow, plan.seedHigh), 0u, sample, (steps >> 2u) * NOISES + (k >> 2u));
    }
    normals[i] = four[k & 3u];
  }
}

@compute @workgroup_size(WORKGROUP) fn follow(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  var x: State;
  for (var i = 0u; i < VARIABLES; i++) { x[i] = samples[thread * WIDTH + i]; }
  for (var i = VARIABLES; i < WIDTH; i++) { traits[i - VARIABLES] = samples[thread * WIDTH + i]; }
  for (var i = 0u; i < CONSTANTS; i++) { numbers[DRIVES + i] = table[i]; }
  var drawn = places[3u * thread + 1u];
  var index = places[3u * thread + 2u];
  for (var n = span.firstStep; n < span.endStep; n++) {
    let stretch = plan.stretches[index];
    let row = CONSTANTS + index * (1u + 2u * DRIVES);
    let step = table[row];
    if (step > 0.0) {
      let steps = f32(stretch.end - stretch.first);
      drawNoise(places[3u * thread], drawn);
      drawn++;
      setDrive(row, f32(n - stretch.first) / steps);
      let guess = euler(x, step);
      setDrive(row, f32(n + 1u - stretch.first) / steps);
      x = mean(x, euler(guess, step));
      ${jumps ? 'x = jump(x, step);' : ''}
    }
    if (n + 1u < stretch.end) { continue; }
    index++;
    if (stretch.record == 0u) { continue; }
    for (var i = 0u; i < VARIABLES; i++) { records[(thread * plan.records + stretch.record - 1u) * VARIABLES + i] = x[i]; }
  }
  for (var i = 0u; i < VARIABLES; i++) { samples[thread * WIDTH + i] = x[i]; }
  places[3u * thread + 1u] = drawn;
  places[3u * thread + 2u] = index;
}`;
}

function pack({ stretches, constants, seed }: EnsemblePlan) {
  let [steps, records] = [0, 0];
  const rows = stretches.flatMap((stretch) => [
    steps,
    (steps += Math.max(1, stretch.steps)),
    stretch.record ? ++records : 0,
  ]);
  const drives = stretches.flatMap(({ duration, steps, from, to }) => [steps && duration / steps, ...from, ...to]);
  return {
    steps,
    records,
    buffers: [
      Uint32Array.from([...seedWords(seed), records, stretches.length, ...rows]),
      Float32Array.from([...constants, ...drives]),
    ],
  };
}

export async function followOnGpu(blocks: readonly EnsembleBlock[], gpu: Gpu): Promise<Float64Array[]> {
  const [{ model, plan }] = blocks;
  const { steps, records, buffers } = pack(plan);
  const places = blocks.flatMap(({ first, starts }) => starts.flatMap((_, i) => [first + i, 0, 0]));
  const threads = places.length / 3;
  const [bytes] = await gpu.run({
    source: shader(model, plan.stretches[0].from.length, plan.constants.length),
    buffers: [
      ...buffers,
      Float32Array.from(blocks.flatMap(({ starts }) => starts.flat())),
      Uint32Array.from(places),
      4 * threads * records * model.variables,
    ],
    stages: [{ entryPoint: 'follow', threads, steps }],
    read: [4],
  });
  const states = new Float32Array(bytes);
  const one = new Float64Array(model.variables);
  let at = 0;
  return blocks.map(({ starts, record, sums }) => {
    for (let sample = 0; sample < starts.length; sample++) {
      for (let index = 0; index < records; index++) {
        for (let i = 0; i < one.length; i++) one[i] = states[at++];
        record(index, sample, one);
      }
    }
    return sums;
  });
}
