/** The shaders. All vectors lie end to end, split over several buffers, and `span.argument` points at a stage's words. */

/** A tile, in workgroup memory, has 2^TILE_BITS amplitudes. */
export const TILE_BITS = 10;
/** A diagonal factor is a product of one table for each pair of groups of so many sites. */
export const GROUP_BITS = 5;
export const STATE_BUFFERS = 6;
/** The amplitudes that a thread sums in one step. */
export const RUN = 256;

export function shaderSource(buffers: number, bufferBits: number): string {
  const each = (line: (k: number) => string): string => Array.from({ length: buffers }, (_, k) => line(k)).join('\n');
  const [which, within] = [`i >> ${bufferBits}u`, `i & ${2 ** bufferBits - 1}u`];
  return /* wgsl */ `
@group(0) @binding(0) var<storage, read_write> words: array<u32>;
@group(0) @binding(1) var<storage, read_write> sums: array<vec2f>;
${each((k) => `@group(0) @binding(${k + 2}) var<storage, read_write> part${k}: array<vec2f>;`)}

fn amplitude(i: u32) -> vec2f {
  ${each((k) => `if ((${which}) == ${k}u) { return part${k}[${within}]; }`)}
  return vec2f();
}
fn put(i: u32, z: vec2f) {
  ${each((k) => `if ((${which}) == ${k}u) { part${k}[${within}] = z; }`)}
}
fn word(k: u32) -> u32 { return words[span.argument + k]; }
fn number(at: u32) -> vec2f { return bitcast<vec2f>(vec2u(words[at], words[at + 1u])); }
fn times(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
/** Makes room for a zero at one bit. */
fn spread(i: u32, bit: u32) -> u32 { return ((i >> bit) << (bit + 1u)) | (i & ((1u << bit) - 1u)); }

const TILE_BITS = ${TILE_BITS}u;
const TILE = 1u << TILE_BITS;
const GROUP_BITS = ${GROUP_BITS}u;
var<workgroup> tile: array<vec2f, TILE>;

fn diagonal(index: u32, tables: u32, groups: u32) -> vec2f {
  var product = vec2f(1, 0);
  var table = tables;
  let mask = (1u << GROUP_BITS) - 1u;
  for (var high = 1u; high < groups; high++) {
    for (var low = 0u; low < high; low++) {
      let entry = (((index >> (GROUP_BITS * high)) & mask) << GROUP_BITS) | ((index >> (GROUP_BITS * low)) & mask);
      product = times(product, number(table + 2u * entry));
      table += 2u << (2u * GROUP_BITS);
    }
  }
  return product;
}

/** Words: state, first, span, tables or 0, groups, and a tangent for each bit of the tile. Its threads are whole workgroups. */
@compute @workgroup_size(WORKGROUP) fn sweep(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  let own = thread % WORKGROUP;
  let which = thread / WORKGROUP;
  let first = word(1u);
  let run = TILE_BITS - word(2u);
  let home = ((which & ((1u << (first - run)) - 1u)) << run) | ((which >> (first - run)) << (first + word(2u)));
  for (var k = own; k < TILE; k += WORKGROUP) {
    let index = home | (k & ((1u << run) - 1u)) | ((k >> run) << first);
    tile[k] = amplitude(word(0u) + index);
    if (word(3u) != 0u) { tile[k] = times(tile[k], diagonal(index, word(3u), word(4u))); }
  }
  for (var bit = 0u; bit < TILE_BITS; bit++) {
    workgroupBarrier();
    let t = bitcast<f32>(word(5u + bit));
    for (var k = own; k < TILE / 2u && t != 0; k += WORKGROUP) {
      let up = spread(k, bit);
      let a = tile[up];
      let b = tile[up | (1u << bit)];
      tile[up] = a - t * b;
      tile[up | (1u << bit)] = b + t * a;
    }
  }
  workgroupBarrier();
  for (var k = own; k < TILE; k += WORKGROUP) {
    put(word(0u) + (home | (k & ((1u << run) - 1u)) | ((k >> run) << first)), tile[k]);
  }
}

/** Words: state, the lower and the higher site, the size 2 or 4, and the matrix. */
@compute @workgroup_size(WORKGROUP) fn gate(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  let size = word(3u);
  let base = word(0u) + spread(select(thread, spread(thread, word(1u)), size == 4u), word(2u));
  var places = array(0u, 1u << word(2u), 1u << word(1u), (1u << word(1u)) | (1u << word(2u)));
  var old: array<vec2f, 4>;
  for (var j = 0u; j < size; j++) { old[j] = amplitude(base + places[j]); }
  for (var i = 0u; i < size; i++) {
    var sum = vec2f();
    for (var j = 0u; j < size; j++) { sum += times(number(span.argument + 4u + 2u * (i * size + j)), old[j]); }
    put(base + places[i], sum);
  }
}

/** Words: to, from, elements, their count. An element is mask, row, column, re, im. */
@compute @workgroup_size(WORKGROUP) fn apply(@builtin(global_invocation_id) id: vec3u) {
  let i = span.firstThread + id.x;
  if (i >= span.endThread) { return; }
  var sum = vec2f();
  for (var e = word(2u); e < word(2u) + 5u * word(3u); e += 5u) {
    if ((i & words[e]) == words[e + 1u]) {
      sum += times(number(e + 3u), amplitude(word(1u) + (i ^ words[e + 1u] ^ words[e + 2u])));
    }
  }
  put(word(0u) + i, sum);
}

/**
 * Words: left, right, elements or 0 for a distance, their count, sums, lanes, dimension. A thread sums one lane of one
 * element of one member, in runs, so that rounding stays small.
 */
@compute @workgroup_size(WORKGROUP) fn reduce(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  let lanes = word(5u);
  let e = word(2u) + 5u * (thread / lanes % word(3u));
  let member = thread / lanes / word(3u) * word(6u);
  let length = min(word(6u) / lanes, ${RUN}u);
  for (var run = span.firstStep; run < span.endStep; run++) {
    var sum = vec2f();
    for (var k = 0u; k < length; k++) {
      let i = (run * length + k) * lanes + thread % lanes;
      if (word(2u) == 0u) {
        let a = amplitude(word(0u) + member + i);
        let apart = a - amplitude(word(1u) + member + i);
        sum += vec2f(dot(apart, apart), dot(a, a));
      } else if ((i & words[e]) == words[e + 1u]) {
        let a = amplitude(word(0u) + member + i);
        sum += times(vec2f(a.x, -a.y), amplitude(word(1u) + member + (i ^ words[e + 1u] ^ words[e + 2u])));
      }
    }
    sums[word(4u) + thread] += sum;
  }
}`;
}
