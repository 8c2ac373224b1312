/** Threads that each add up a share of the sites. */
export const SUMMERS = 1024;
/** In `numbers`: the step, the rotation limit, the count of iterations, and where the partial sums and records start. */
export const [STEP, LIMIT, COUNT, PARTS] = [0, 1, 2, 4];
export const RECORDS = PARTS + 4 * SUMMERS;

const entry = (name: string, body: string): string => `
@compute @workgroup_size(WORKGROUP) fn ${name}(@builtin(global_invocation_id) id: vec3u) {
  let i = span.firstThread + id.x;
  if (i >= span.endThread) { return; }${body}
}`;

/**
 * `plan` is the size, the periodic directions, the number of basis sites, each one's first link, and the links.
 * `couplings` is each basis site's field, and the rows of each link's tensor. Sites are numbered as in the job.
 */
export const SOURCE = `
@group(0) @binding(0) var<storage, read_write> plan: array<i32>;
@group(0) @binding(1) var<storage, read_write> couplings: array<vec4f>;
// The fourth number is 0 for a pinned spin.
@group(0) @binding(2) var<storage, read_write> spins: array<vec4f>;
// The fourth number is the site's energy.
@group(0) @binding(3) var<storage, read_write> torques: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> before: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> numbers: array<f32>;
${entry(
  'evaluate',
  `
  let size = vec3i(plan[0], plan[1], plan[2]);
  let wraps = vec3i(plan[3], plan[4], plan[5]) != vec3i(0);
  let sites = plan[6];
  let basis = i32(i) % sites;
  let n = i32(i) / sites;
  let cell = vec3i(n % size.x, (n / size.x) % size.y, n / (size.x * size.y));
  var g = vec3f(0);
  for (var link = plan[7 + basis]; link < plan[8 + basis]; link++) {
    let at = 8 + sites + 4 * link;
    var other = cell + vec3i(plan[at + 1], plan[at + 2], plan[at + 3]);
    other = select(other, other % size, wraps);
    if (any(other < vec3i(0)) || any(other >= size)) { continue; }
    let e = spins[plan[at] + sites * (other.x + size.x * (other.y + size.y * other.z))].xyz;
    let row = sites + 3 * link;
    g += vec3f(dot(couplings[row].xyz, e), dot(couplings[row + 1].xyz, e), dot(couplings[row + 2].xyz, e));
  }
  let h = couplings[basis].xyz;
  before[i] = torques[i];
  torques[i] = vec4f(spins[i].w * cross(spins[i].xyz, g + h), dot(spins[i].xyz, 0.5 * g + h));`,
)}
${entry(
  'gather',
  `
  var sums = vec4f(0);
  for (var site = i; site < u32(plan[0] * plan[1] * plan[2] * plan[6]); site += ${SUMMERS}u) {
    let t = torques[site];
    let y = t.xyz - before[site].xyz;
    sums = vec4f(sums.xyz + vec3f(t.w, -dot(before[site].xyz, y), dot(y, y)), max(sums.w, dot(t.xyz, t.xyz)));
  }
  for (var k = 0u; k < 4u; k++) { numbers[${PARTS}u + 4u * i + k] = sums[k]; }`,
)}
// s·y/y·y is the scale of L-BFGS before any pair, and the step of Barzilai and Borwein (1988).
${entry(
  'choose',
  `
  var sums = vec4f(0);
  for (var at = ${PARTS}; at < ${RECORDS}; at += 4) {
    sums = vec4f(sums.xyz + vec3f(numbers[at], numbers[at + 1], numbers[at + 2]), max(sums.w, numbers[at + 3]));
  }
  let largest = sqrt(sums.w);
  let step = select(0.5, numbers[${STEP}] * sums.y / sums.z, sums.y > 0.0);
  numbers[${STEP}] = min(step, numbers[${LIMIT}] / max(largest, 1e-20));
  let record = ${RECORDS} + 2 * i32(numbers[${COUNT}]);
  numbers[record] = sums.x;
  numbers[record + 1] = largest;
  numbers[${COUNT}] += 1.0;`,
)}
${entry(
  'turn',
  `
  let e = spins[i].xyz;
  let w = -numbers[${STEP}] * torques[i].xyz;
  if (dot(w, w) == 0.0) { return; }
  // Cayley's form turns by 2·atan(|w|/2), and needs no sine.
  let c = cross(w, e);
  spins[i] = vec4f(normalize(e + (c + 0.5 * cross(w, c)) / (1.0 + 0.25 * dot(w, w))), spins[i].w);`,
)}
`;
