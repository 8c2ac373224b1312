/** The words at the start of the buffer `words`; those after `links` say where a table begins. */
export const HEADER = [
  'sites',
  'quads',
  'drives',
  'lists',
  'links',
  'rates',
  'fields',
  'listTable',
  'linkTable',
] as const;

/**
 * One stage of classical Runge–Kutta. A thread has one site of four trajectories, and neighbouring threads have the same
 * site, so they share each entry of J. A row of `stages` is the two factors below, what to do, and each modulation.
 */
export const SHADER = /* wgsl */ `
@group(0) @binding(0) var<storage, read_write> words: array<u32>;
@group(0) @binding(1) var<storage, read_write> stages: array<f32>;
@group(0) @binding(2) var<storage, read_write> counters: array<u32>;
// The spins that even and odd stages read, those at the start of the step, and their growing sum.
@group(0) @binding(3) var<storage, read_write> even: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> odd: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> start: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> sum: array<vec4f>;
${HEADER.map((name, index) => `fn ${name}() -> u32 { return words[${index}]; }`).join('\n')}

const FIRST = 0.0;
const LAST = 2.0;
// Leaves J·s in the buffer odd.
const COUPLE = 3.0;

fn real(at: u32) -> f32 { return bitcast<f32>(words[at]); }

fn spin(isOdd: bool, at: u32) -> vec4f {
  if (isOdd) { return odd[at]; }
  return even[at];
}

fn coupledField(row: u32, quad: u32, isOdd: bool, factors: u32) -> vec4f {
  let stride = quads();
  var field = vec4f(0.0);
  // A list is its modulation, and then the starts, columns and values of 3N compressed rows.
  for (var list = 0u; list < lists(); list++) {
    let at = listTable() + 4u * list;
    let columns = words[at + 2u];
    let values = words[at + 3u];
    let end = words[words[at + 1u] + row + 1u];
    var share = vec4f(0.0);
    for (var k = words[words[at + 1u] + row]; k < end; k++) {
      share += real(values + k) * spin(isOdd, words[columns + k] * stride + quad);
    }
    field += stages[factors + words[at]] * share;
  }
  // A link is its modulation, the rows to and from, the basis, the kernel, the lattice and the padded grid.
  for (var link = 0u; link < links(); link++) {
    let at = linkTable() + 11u * link;
    let basis = words[at + 3u];
    let offset = row - words[at + 1u];
    if (row / sites() != words[at + 1u] / sites() || row < words[at + 1u] || offset % basis != 0u) { continue; }
    let size = vec3u(words[at + 5u], words[at + 6u], words[at + 7u]);
    let padded = vec3u(words[at + 8u], words[at + 9u], words[at + 10u]);
    let cell = offset / basis;
    let here = vec3u(cell % size.x, cell / size.x % size.y, cell / (size.x * size.y)) + padded;
    var source = words[at + 2u] * stride + quad;
    var share = vec4f(0.0);
    for (var z = 0u; z < size.z; z++) {
      for (var y = 0u; y < size.y; y++) {
        let line = words[at + 4u] + padded.x * ((here.y - y) % padded.y + padded.y * ((here.z - z) % padded.z));
        for (var x = 0u; x < size.x; x++) {
          share += real(line + (here.x - x) % padded.x) * spin(isOdd, source);
          source += basis * stride;
        }
      }
    }
    field += stages[factors + words[at]] * share;
  }
  return field;
}

@compute @workgroup_size(WORKGROUP) fn stage(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  let count = counters[thread];
  counters[thread] = count + 1u;
  let isOdd = count % 2u == 1u;
  let row = count * (3u + drives());
  let kind = stages[row + 2u];
  let axis = sites() * quads();

  var b: array<vec4f, 3>;
  var s: array<vec4f, 3>;
  for (var a = 0u; a < 3u; a++) {
    let line = a * sites() + thread / quads();
    b[a] = coupledField(line, thread % quads(), isOdd, row + 3u);
    s[a] = spin(isOdd, a * axis + thread);
    if (kind == COUPLE) { odd[a * axis + thread] = b[a]; }
    for (var drive = 0u; drive < drives(); drive++) {
      b[a] += stages[row + 3u + drive] * real(fields() + 3u * sites() * drive + line);
    }
  }
  if (kind == COUPLE) { return; }
  var slopes = array(
    b[1] * s[2] - b[2] * s[1] - real(rates()) * s[0],
    b[2] * s[0] - b[0] * s[2] - real(rates()) * s[1],
    b[0] * s[1] - b[1] * s[0] - real(rates() + 1u) * s[2] + real(rates() + 2u),
  );
  for (var a = 0u; a < 3u; a++) {
    let at = a * axis + thread;
    if (kind == FIRST) {
      start[at] = s[a];
      sum[at] = vec4f(0.0);
    }
    sum[at] += stages[row] * slopes[a];
    let next = start[at] + select(stages[row + 1u] * slopes[a], sum[at], kind == LAST);
    if (isOdd) { even[at] = next; } else { odd[at] = next; }
  }
}
`;
