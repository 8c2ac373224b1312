/** The shader of `gpu.ts`: one thread takes one path through the steps of `assembly/signal`. */
import { pathsWgsl } from '@spindrift/epr';
import type { NucleusPlan, SignalPlan } from './plan.js';

/** Places in `numbers`. The fields follow, then each nucleus's Zeeman angle, then the operators of multiplets. */
export const AT = { substeps: 0, steps: 1, slab: 2, paths: 3, perGamma: 4, perOmega: 5, nuclearField: 6, fields: 7 };

export function nucleusBytes({ method, states }: NucleusPlan): number {
  return method.kind === 'rotor' ? 16 : method.kind === 'triplet' ? 96 : 16 * states * states;
}

const COMMON = /* wgsl */ `
struct Hamiltonian { a: vec3f, d: vec3f, m: mat3x3f, p: mat3x3f }
struct Triplet { x: mat3x3f, y: mat3x3f }
const UNIT = mat3x3f(1, 0, 0, 0, 1, 0, 0, 0, 1);

fn times(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
fn traceOf(m: mat3x3f) -> f32 { return m[0].x + m[1].y + m[2].z; }
fn dyad(v: vec3f) -> mat3x3f { return mat3x3f(v * v.x, v * v.y, v * v.z); }
fn whole(at: u32) -> u32 { return u32(numbers[at]); }

fn turn(v: vec3f) -> vec4f {
  if (!WIDE) { return quaternionExp(v); }
  var q = quaternionExp(v / 8.0);
  for (var i = 0; i < 3; i++) { q = quaternionProduct(q, q); }
  return quaternionNormalised(q);
}

fn precession(h: Hamiltonian, sign: f32, zeeman: f32) -> vec3f { return 0.5 * sign * h.a + h.d + vec3f(0.0, 0.0, zeeman); }
fn remainder(h: Hamiltonian, sign: f32) -> mat3x3f { return h.p + sign * (h.m - UNIT * (traceOf(h.m) / 3.0)); }

fn rotorStep(r: vec4f, h: Hamiltonian, zeeman: f32) -> vec4f {
  let left = quaternionProduct(turn(0.5 * precession(h, 1.0, zeeman)), r);
  return quaternionNormalised(quaternionProduct(left, turn(-0.5 * precession(h, -1.0, zeeman))));
}

fn rotorTrace(r: vec4f, states: u32) -> vec2f {
  var pair = vec2f(1.0, 2.0 * r.x);
  for (var n = 2u; n < states; n++) { pair = vec2f(pair.y, 2.0 * r.x * pair.y - pair.x); }
  return vec2f(pair.y / f32(states), 0.0);
}

fn tripletStep(rho: Triplet, h: Hamiltonian, zeeman: f32, symmetric: bool) -> Triplet {
  let share = select(1.0, 0.5, symmetric);
  let upper = share * remainder(h, 1.0);
  let lower = share * remainder(h, -1.0);
  var x = rho.x;
  var y = rho.y;
  if (symmetric) {
    x -= upper * y - y * lower;
    y += upper * x - x * lower;
  }
  let left = transpose(rotationRows(turn(0.5 * precession(h, 1.0, zeeman))));
  let right = rotationRows(turn(0.5 * precession(h, -1.0, zeeman)));
  x = left * x * right;
  y = left * y * right + (upper * x - x * lower);
  return Triplet(x - (upper * y - y * lower), y);
}`;

function multipletSource(i: number, n: number, orders: number, operators: number): string {
  return /* wgsl */ `
alias Matrix${i} = array<vec4f, ${n * n}>;

// Each entry holds that of H₊, then that of H₋.
fn hamiltonians${i}(h: Hamiltonian, zeeman: f32) -> Matrix${i} {
  var both: Matrix${i};
  let u = precession(h, 1.0, zeeman); let s = remainder(h, 1.0);
  let l = precession(h, -1.0, zeeman); let t = remainder(h, -1.0);
  var sizes = array(vec2f(u.x, l.x), vec2f(u.y, l.y), vec2f(u.z, l.z), vec2f(s[0].x, t[0].x), vec2f(s[1].y, t[1].y),
    vec2f(s[2].z, t[2].z), vec2f(s[0].y, t[0].y), vec2f(s[0].z, t[0].z), vec2f(s[1].z, t[1].z));
  for (var at = 0u; at < ${n * n}u; at++) {
    for (var k = 0u; k < 9u; k++) {
      let element = vec2f(numbers[${operators}u + 18u * at + k], numbers[${operators + 9}u + 18u * at + k]);
      both[at] += element.xyxy * sizes[k].xxyy;
    }
  }
  return both;
}

fn multipletStep${i}(start: Matrix${i}, h: Hamiltonian, zeeman: f32) -> Matrix${i} {
  var both = hamiltonians${i}(h, zeeman);
  var rho = start;
  var sum = start;
  for (var order = ${orders}; order > 0; order--) {
    var before = sum;
    for (var i = 0; i < ${n}; i++) {
      for (var j = 0; j < ${n}; j++) {
        var l = vec2f();
        for (var k = max(0, i - 2); k < min(${n}, i + 3); k++) { l += times(both[${n} * i + k].xy, before[${n} * k + j].xy); }
        for (var k = max(0, j - 2); k < min(${n}, j + 3); k++) { l -= times(before[${n} * i + k].xy, both[${n} * k + j].zw); }
        sum[${n} * i + j] = rho[${n} * i + j] + vec4f(l.y, -l.x, 0.0, 0.0) / f32(order);
      }
    }
  }
  return sum;
}`;
}

/** The type of a nucleus's state, its start, its step from `old`, and the normalised trace of `now`. */
function formOf({ method, states: n }: NucleusPlan, i: number): Record<'type' | 'start' | 'step' | 'trace', string> {
  if (method.kind === 'rotor')
    return {
      type: 'vec4f',
      start: 'vec4f(1, 0, 0, 0)',
      step: `rotorStep(old, h${i}, zeeman)`,
      trace: `rotorTrace(now, ${n}u)`,
    };
  if (method.kind === 'triplet')
    return {
      type: 'Triplet',
      start: 'Triplet(UNIT, mat3x3f())',
      step: `tripletStep(old, h${i}, zeeman, ${method.symmetric})`,
      trace: 'vec2f(traceOf(now.x), traceOf(now.y)) / 3.0',
    };
  const entries = Array.from({ length: n * n }, (_, at) => (at % (n + 1) === 0 ? 'vec4f(1, 0, 0, 0)' : 'vec4f()'));
  return {
    type: `Matrix${i}`,
    start: `Matrix${i}(${entries.join(', ')})`,
    step: `multipletStep${i}(old, h${i}, zeeman)`,
    trace: `(${Array.from({ length: n }, (_, k) => `now[${k * (n + 1)}].xy`).join(' + ')}) / ${n}.0`,
  };
}

/** Adds one step of the motion to δ and to the Hamiltonians. The columns of each matrix are the rows of its tensor. */
function projection({ nuclei, secondOrder }: SignalPlan): string {
  let tensors = 0;
  const next = (): string => {
    const first = 9 * tensors++;
    return `transpose(axes) * mat3x3f(${Array.from({ length: 9 }, (_, k) => `pathValues[${first + k}]`).join(', ')}) * axes`;
  };
  const lines = [`let g = (${next()})[2];`, 'delta.x += g.z;'];
  if (secondOrder) lines.push(`delta.x += 0.5 * numbers[${AT.perGamma}] * dot(g.xy, g.xy);`);
  nuclei.forEach(({ quadrupole, states, count }, i) => {
    lines.push(`let a${i} = ${next()};`, `h${i}.a += a${i}[2];`);
    if (secondOrder)
      lines.push(
        `h${i}.a += numbers[${AT.perGamma}] * (g.x * a${i}[0] + g.y * a${i}[1]);`,
        `h${i}.d -= 0.25 * numbers[${AT.perOmega}] * cross(a${i}[0], a${i}[1]);`,
        `let m${i} = 0.25 * numbers[${AT.perOmega}] * (dyad(a${i}[0]) + dyad(a${i}[1]));`,
        `h${i}.m += m${i};`,
        `delta.y += ${count * (states * states - 1)}.0 / 6.0 * traceOf(m${i});`,
      );
    if (quadrupole) lines.push(`h${i}.p += ${next()};`);
  });
  return lines.join('\n        ');
}

/** It depends on the form of the plan, and on none of the numbers that a fit varies. */
export function signalsWgsl(plan: SignalPlan): string {
  const { nuclei, fields, nuclearField, halves, wide } = plan;
  const forms = nuclei.map(formOf);
  const each = (source: (i: number) => string): string => nuclei.map((_, i) => source(i)).join('\n');
  const zeeman = AT.fields + fields.length;
  let operators = zeeman + nuclei.length;
  const multiplets = nuclei.map(({ method, states }, i) => {
    if (method.kind !== 'multiplet') return '';
    operators += 18 * states * states;
    return multipletSource(i, states, method.orders, operators - 18 * states * states);
  });
  const shared = nuclearField !== undefined;
  return /* wgsl */ `
const WIDE = ${wide};
const FIELDS = ${fields.length}u;
const COPIES = ${shared ? 1 : fields.length}u;
const SETS = ${halves ? 2 : 1}u;
struct State { path: Path, phases: array<vec4f, FIELDS>, ${each((i) => `nucleus${i}: array<${forms[i].type}, COPIES>,`)} }

@group(0) @binding(0) var<storage, read_write> pathData: array<u32>;
@group(0) @binding(1) var<storage, read_write> pathStarts: array<u32>;
@group(0) @binding(2) var<storage, read_write> numbers: array<f32>;
@group(0) @binding(3) var<storage, read_write> states: array<State>;
@group(0) @binding(4) var<storage, read_write> slab: array<vec2f>;
@group(0) @binding(5) var<storage, read_write> weights: array<f32>;
@group(0) @binding(6) var<storage, read_write> bounds: array<u32>;
@group(0) @binding(7) var<storage, read_write> sums: array<vec2f>;
${pathsWgsl(plan.paths)}${COMMON}${multiplets.join('')}

@compute @workgroup_size(WORKGROUP) fn propagate(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  var state = states[thread];
  var path = state.path;
  if (path.step == 0u) {
    path = beginPath(thread);
    for (var f = 0u; f < FIELDS; f++) { state.phases[f] = vec4f(1, 0, 0, 0); }
    for (var f = 0u; f < COPIES; f++) { ${each((i) => `state.nucleus${i}[f] = ${forms[i].start};`)} }
  }
  for (var step = span.firstStep; step < span.endStep; step++) {
    var delta = vec2f();
    ${each((i) => `var h${i} = Hamiltonian();`)}
    for (var substep = 0u; substep < whole(${AT.substeps}); substep++) {
        let axes = rotationRows(advancePath(&path));
        ${projection(plan)}
    }
    var factor = vec2f();
    for (var f = 0u; f < FIELDS; f++) {
      if (f < COPIES) {
        factor = vec2f(1, 0);
        ${each(
          (i) => `{
          let zeeman = numbers[${zeeman + i}] * numbers[${shared ? AT.nuclearField : `${AT.fields}u + f`}];
          let old = state.nucleus${i}[f];
          let now = ${forms[i].step};
          state.nucleus${i}[f] = now;
          for (var copy = 0; copy < ${nuclei[i].count}; copy++) { factor = times(factor, ${forms[i].trace}); }
        }`,
        )}
      }
      let angle = numbers[${AT.fields}u + f] * delta.x + delta.y;
      let phase = times(state.phases[f].xy, turn(vec3f(-angle, 0.0, 0.0)).xy);
      state.phases[f] = quaternionNormalised(vec4f(phase, 0.0, 0.0));
      slab[(step * FIELDS + f) * whole(${AT.paths}) + thread] = times(phase, factor);
    }
  }
  state.path = path;
  states[thread] = state;
}

// A thread adds the paths of one unit, at one step of the slab and one field, in their order.
@compute @workgroup_size(WORKGROUP) fn gather(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  let length = whole(${AT.slab});
  let unit = thread / (length * FIELDS);
  let row = thread % (length * FIELDS);
  let done = states[0].path.step / whole(${AT.substeps});
  let time = (done - 1u) / length * length + row / FIELDS + 1u;
  if (time > done) { return; }
  for (var part = 0u; part < SETS; part++) {
    var sum = vec2f();
    for (var i = bounds[unit]; i < bounds[unit + 1u]; i++) { sum += weights[SETS * i + part] * slab[row * whole(${AT.paths}) + i]; }
    sums[((unit * SETS + part) * FIELDS + row % FIELDS) * (whole(${AT.steps}) + 1u) + time] = sum;
  }
}`;
}
