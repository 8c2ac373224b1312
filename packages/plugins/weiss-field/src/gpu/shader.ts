/** The kernels of `assembly/` with one trajectory, or one block, for each thread. They draw the same deviates. */
import { RANDOM_WGSL } from '@spindrift/numerics';
import { SINGLE } from '../singles.js';
import { SITES_IN_PRODUCT } from '../trajectories.js';

/** The first entries of `words`: sizes, flags, and the places of tables. */
export const HEADER = [
  ...['sites', 'members', 'blocks', 'outputs', 'forms', 'tallyWidth', 'seedLow', 'seedHigh', 'isLocal', 'hasAmplitude'],
  ...['stages', 'kicks', 'table', 'initial', 'starts', 'indices', 'factors', 'samples', 'bounds'],
] as const;

/** Entries of a stage in `words`. An output has the kick `NO_KICK`, and its constant ln w in place of the root. */
export const STAGE = { kick: 0, draw: 1, squarings: 2, output: 3, time: 4, root: 5, width: 7 };
export const NO_KICK = 0xffffffff;
/** Entries of a kick: its draws, and the places of the three arrays of each of two sparse matrices. */
export const KICK = { draws: 0, noise: 1, coupling: 4, width: 7 };

export const SHADER = /* wgsl */ `${RANDOM_WGSL}
@group(0) @binding(0) var<storage, read_write> words: array<u32>;
// Each by [entry][thread].
@group(0) @binding(1) var<storage, read_write> spinors: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> walkers: array<Walker>;
@group(0) @binding(3) var<storage, read_write> scratch: array<f32>;
@group(0) @binding(4) var<storage, read_write> sigma: array<vec2f>;
@group(0) @binding(5) var<storage, read_write> tally: array<f32>;
@group(0) @binding(6) var<storage, read_write> sums: array<f32>;

struct Walker { logWeight: vec2f, weight: vec2f, stage: u32, output: u32 }

${HEADER.map((name, index) => `fn ${name}() -> u32 { return words[${index}]; }`).join('\n')}
fn number(at: u32) -> f32 { return bitcast<f32>(words[at]); }
fn four(at: u32) -> vec4f { return vec4f(number(at), number(at + 1u), number(at + 2u), number(at + 3u)); }
fn place(entry: u32, thread: u32) -> u32 { return entry * blocks() * members() + thread; }
fn times(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
// conj(a)·b
fn against(a: vec2f, b: vec2f) -> vec2f { return vec2f(dot(a, b), a.x * b.y - a.y * b.x); }

// e^z − 1 is what is squared, so that no digits are lost.
fn exponential(z: vec2f, squarings: u32) -> vec2f {
  let small = z / f32(1u << squarings);
  var sum = vec2f(0.0);
  for (var n = 7.0; n > 0.5; n -= 1.0) { sum = times(small, sum + vec2f(1.0, 0.0)) / n; }
  for (var n = 0u; n < squarings; n++) { sum = times(sum, sum + vec2f(2.0, 0.0)); }
  return sum + vec2f(1.0, 0.0);
}

// One row of the sparse matrix whose places are at \`matrix\`, times the scratch numbers from \`first\` on.
fn rowProduct(matrix: u32, row: u32, first: u32, thread: u32) -> f32 {
  var sum = 0.0;
  for (var k = words[words[matrix] + row]; k < words[words[matrix] + row + 1u]; k++) {
    sum += number(words[matrix + 2u] + k) * scratch[place(first + words[words[matrix + 1u] + k], thread)];
  }
  return sum;
}

// Rotates and normalises every spinor, notes its height, and gives the logarithm of the norms.
fn rotate(rotations: u32, thread: u32, isFirst: bool) -> f32 {
  var logNorm = 0.0;
  var product = 1.0;
  for (var site = 0u; site < sites(); site++) {
    let q = four(rotations + 4u * site);
    let old = select(spinors[place(site, thread)], vec4f(1.0, 0.0, 0.0, 0.0), isFirst);
    let turned = vec4f(
      against(q.xw, old.xy) - times(q.zy, old.zw),
      times(q.xw, old.zw) + against(q.zy, old.xy));
    let factor = inverseSqrt(dot(turned, turned));
    let spinor = turned * factor;
    spinors[place(site, thread)] = spinor;
    scratch[place(site, thread)] = dot(spinor.xy, spinor.xy) - 0.5;
    product *= factor;
    if ((site + 1u) % ${SITES_IN_PRODUCT}u == 0u || site + 1u == sites()) { logNorm -= log(product); product = 1.0; }
  }
  return logNorm;
}

// Gives the change of ln w.
fn applyKick(stage: u32, field: u32, thread: u32) -> vec2f {
  let kick = kicks() + ${KICK.width}u * words[stage + ${STAGE.kick}u];
  let sample = words[samples() + thread % blocks()];
  for (var draw = 0u; draw < words[kick + ${KICK.draws}u]; draw++) {
    let normals = randomNormals(vec2u(seedLow(), seedHigh()), thread / blocks(), sample, words[stage + ${STAGE.draw}u] + draw);
    for (var k = 0u; k < 4u; k++) { scratch[place(sites() + 4u * draw + k, thread)] = normals[k]; }
  }
  let root = vec2f(number(stage + ${STAGE.root}u), number(stage + ${STAGE.root + 1}u));
  var change = vec2f(0.0);
  for (var site = 0u; site < sites(); site++) {
    let noise = kick + ${KICK.noise}u;
    var z = times(root, vec2f(rowProduct(noise, site, sites(), thread), rowProduct(noise, sites() + site, sites(), thread)));
    let m = select(number(field + site), scratch[place(site, thread)], isLocal() == 1u);
    change -= (m + 0.5) * z;
    if (isLocal() == 1u) {
      let angle = number(stage + ${STAGE.time}u) * rowProduct(kick + ${KICK.coupling}u, site, 0u, thread);
      change.y += 0.5 * angle * (m + 1.0);
      z.y -= angle;
    }
    let spinor = spinors[place(site, thread)];
    spinors[place(site, thread)] = vec4f(times(exponential(z, words[stage + ${STAGE.squarings}u]), spinor.xy), spinor.zw);
  }
  return change;
}

// One step is one stage of the program.
@compute @workgroup_size(WORKGROUP) fn advance(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  var walker = walkers[thread];
  for (var step = span.firstStep; step < span.endStep; step++) {
    let stage = stages() + ${STAGE.width}u * walker.stage;
    let rotations = table() + 5u * sites() * walker.stage;
    walker.logWeight.x += rotate(rotations, thread, walker.stage == 0u);
    walker.stage++;
    if (words[stage + ${STAGE.kick}u] != ${NO_KICK}u) {
      walker.logWeight += applyKick(stage, rotations + 4u * sites(), thread);
      continue;
    }
    let whole = walker.logWeight + vec2f(number(stage + ${STAGE.root}u), number(stage + ${STAGE.root + 1}u));
    let phase = whole.y - 6.283185307 * round(whole.y / 6.283185307);
    walker.weight = exp(whole.x) * exponential(vec2f(0.0, phase), 3u);
    walker.output = words[stage + ${STAGE.output}u];
  }
  walkers[thread] = walker;
}

fn addSingle(block: u32, p: u32) {
  let at = forms() * blocks() + block;
  var amplitude = walkers[p].weight;
  tally[at + ${SINGLE.size}u * blocks()] += length(amplitude);
  tally[at + ${SINGLE.square}u * blocks()] += dot(amplitude, amplitude);
  for (var site = 0u; site < sites() * max(isLocal(), hasAmplitude()); site++) {
    let spinor = spinors[place(site, p)];
    let start = four(initial() + 4u * site);
    amplitude = times(amplitude, against(start.xy, spinor.xy) + against(start.zw, spinor.zw));
    let spin = vec3f(against(spinor.xy, spinor.zw), dot(spinor.xy, spinor.xy) - 0.5);
    for (var axis = 0u; axis < 3u * isLocal(); axis++) { tally[at + (${SINGLE.spins}u + 3u * site + axis) * blocks()] += spin[axis]; }
  }
  for (var k = 0u; k < 2u * hasAmplitude(); k++) { tally[at + (${SINGLE.amplitude}u + k) * blocks()] += amplitude[k]; }
}

fn addPair(block: u32, p: u32, q: u32) {
  var weight = against(walkers[q].weight, walkers[p].weight);
  var totals = array<vec2f, 3>();
  for (var site = 0u; site < sites(); site++) {
    let ket = spinors[place(site, p)];
    let bra = spinors[place(site, q)];
    let uu = against(bra.xy, ket.xy);
    let dd = against(bra.zw, ket.zw);
    let ud = against(bra.xy, ket.zw);
    let du = against(bra.zw, ket.xy);
    var overlap = uu + dd;
    if (abs(overlap.x) < 1e-9) { overlap.x = 1e-9; }
    weight = times(weight, overlap);
    var elements = array(ud + du, vec2f(ud.y - du.y, du.x - ud.x), uu - dd);
    for (var axis = 0u; axis < 3u; axis++) {
      let component = against(overlap, elements[axis]) * (0.5 / dot(overlap, overlap));
      sigma[(4u + 3u * site + axis) * blocks() + block] = component;
      totals[axis] += component;
    }
  }
  sigma[block] = vec2f(1.0, 0.0);
  for (var axis = 0u; axis < 3u; axis++) { sigma[(1u + axis) * blocks() + block] = totals[axis]; }
  for (var form = 0u; form < forms(); form++) {
    var sum = vec2f(0.0);
    for (var k = words[starts() + form]; k < words[starts() + form + 1u]; k++) {
      let left = sigma[words[indices() + 2u * k] * blocks() + block];
      sum += number(factors() + k) * times(left, sigma[words[indices() + 2u * k + 1u] * blocks() + block]);
    }
    tally[form * blocks() + block] += times(weight, sum).x;
  }
}

// One step is one member of the block, with all the members before it.
@compute @workgroup_size(WORKGROUP) fn measure(@builtin(global_invocation_id) id: vec3u) {
  let block = span.firstThread + id.x;
  if (block >= span.endThread) { return; }
  for (var member = span.firstStep; member < span.endStep; member++) {
    addSingle(block, member * blocks() + block);
    for (var other = 0u; other < member; other++) { addPair(block, other * blocks() + block, member * blocks() + block); }
  }
}

// Sums one entry of the tally over the blocks of one unit, and clears it.
@compute @workgroup_size(WORKGROUP) fn gather(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  let unit = thread / tallyWidth();
  let entry = thread % tallyWidth();
  var sum = 0.0;
  for (var block = words[bounds() + unit]; block < words[bounds() + unit + 1u]; block++) {
    sum += tally[entry * blocks() + block];
    tally[entry * blocks() + block] = 0.0;
  }
  sums[(unit * outputs() + walkers[0].output) * tallyWidth() + entry] = sum;
}
`;
