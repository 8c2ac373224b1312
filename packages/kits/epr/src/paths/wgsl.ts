/** The paths of `paths.ts` for shaders, one a thread, from the same starts and random streams. */
import { RANDOM_WGSL, seedWords } from '@spindrift/numerics';
import { diffusionStep, jumpTable, STREAMS, type PathModel, type PathSeed } from './model.js';
import { FIRST_SLOTS, type Program } from './polynomial.js';
import { streamOf, type PathStart } from './starts.js';

/** Places in `pathData`. The torque's coefficients or the jump table follow these, and then the table of values. */
const AT = { seed: 0, stream: 2, outer: 3, inner: 9, rest: 15 };
const START_WORDS = 10;
/** The size of the struct `Path`, for a shader that keeps it in a buffer between dispatches. */
export const PATH_BYTES = 96;

function restOf({ inner }: PathModel, timeStep: number): ArrayLike<number> {
  if (inner.kind === 'jump') return jumpTable(inner, timeStep);
  return (inner.kind === 'brownian' && inner.potential?.torque.coefficients) || [];
}

/** The contents of `pathData`. */
export function packPathData(model: PathModel, timeStep: number, seed: PathSeed): Uint32Array {
  const rest = restOf(model, timeStep);
  const data = new Float32Array(AT.rest + rest.length + model.table.length);
  if (model.tumbling) data.set(diffusionStep(model.tumbling, timeStep), AT.outer);
  if (model.inner.kind === 'brownian') data.set(diffusionStep(model.inner.rates, timeStep), AT.inner);
  data.set(rest, AT.rest);
  data.set(model.table, AT.rest + rest.length);
  const words = new Uint32Array(data.buffer);
  words.set([...seedWords(seed.seed), streamOf(seed, 'outer').stream]);
  return words;
}

/** The contents of `pathStarts`, for the samples from `first` on. Those of several blocks may be joined. */
export function packPathStarts(first: number, starts: readonly PathStart[]): Uint32Array {
  const words = new Uint32Array(START_WORDS * starts.length);
  const numbers = new Float32Array(words.buffer);
  starts.forEach(({ outer, inner, row }, i) => {
    numbers.set([...outer, ...inner], START_WORDS * i);
    words.set([row, first + i], START_WORDS * i + 8);
  });
  return words;
}

function torqueSource({ factors }: Program): string {
  const steps = Array.from({ length: factors.length / 2 }, (_, i) => {
    const slot = `s${FIRST_SLOTS + i}`;
    return `let ${slot} = s${factors[2 * i]} * s${factors[2 * i + 1]}; sum += ${slot} * pathVector(${AT.rest + 3 * i}u);`;
  });
  return /* wgsl */ `
fn pathTorque(q: vec4f) -> vec3f {
  let n = rotationRows(q)[2];
  let s0 = q[0]; let s1 = q[1]; let s2 = q[2]; let s3 = q[3]; let s4 = n.x; let s5 = n.y; let s6 = n.z; let s7 = 1.0;
  var sum = vec3f();
  ${steps.join('\n  ')}
  return sum;
}`;
}

function diffusionSource(body: 'outer' | 'inner', driven: boolean): string {
  const heun = /* wgsl */ `
    let drift = pathVector(${AT[body] + 3}u);
    let torque = pathTorque(q);
    half += 0.5 * drift * (torque + pathTorque(quaternionProduct(q, quaternionExp(half + drift * torque))));`;
  return /* wgsl */ `{
    let q = (*path).${body};
    // Four steps share three draws.
    let phase = (*path).step % 4u;
    let old = (*path).${body}Normals;
    if (phase != 3u) {
      let draw = 3u * ((*path).step / 4u) + phase;
      (*path).${body}Normals = randomNormals(pathSeed(), pathData[${AT.stream}] + ${STREAMS[body]}u, (*path).sample, draw);
    }
    let fresh = (*path).${body}Normals;
    let early = select(fresh.xyz, vec3f(old.w, fresh.xy), phase == 1u);
    let late = select(vec3f(old.zw, fresh.x), old.yzw, phase == 3u);
    var half = pathVector(${AT[body]}u) * select(early, late, phase >= 2u);${driven ? heun : ''}
    (*path).${body} = quaternionNormalised(quaternionProduct(q, quaternionExp(half)));
  }`;
}

function jumpSource(sites: number): string {
  return /* wgsl */ `
  var left = 1.0;
  while ((*path).wait < left) {
    left -= (*path).wait;
    let u = randomUniforms(pathSeed(), pathData[${AT.stream}] + ${STREAMS.inner}u, (*path).sample, (*path).draw);
    if ((*path).draw > 0u) {
      let odds = ${AT.rest + 1}u + (*path).row * ${sites + 1}u;
      var site = 0u;
      while (site + 1u < ${sites}u && pathNumber(odds + site) <= u.y) { site++; }
      for (var i = 0u; i < PATH_WIDTH; i++) { pathValues[i] += left * (pathEntry(site, i) - pathEntry((*path).row, i)); }
      (*path).row = site;
    }
    (*path).draw++;
    (*path).wait = exponentialOf(u.xx).x * pathNumber(${AT.rest}u + (*path).row * ${sites + 1}u);
  }
  (*path).wait -= left;`;
}

/**
 * Source that depends on the form of the model, but not on its numbers. It includes `RANDOM_WGSL`, and needs the
 * storage arrays `pathData` and `pathStarts` of u32 to be declared. Quaternions are (w, x, y, z).
 * - `beginPath(i) -> Path` for the i-th of the starts.
 * - `advancePath(&path) -> vec4f` gives Q at the start of the next step, and leaves its values in `pathValues`.
 */
export function pathsWgsl(model: PathModel): string {
  const { inner, width, tumbling } = model;
  const torque = inner.kind === 'brownian' ? inner.potential?.torque : undefined;
  const copy = Array.from({ length: width }, (_, i) => `pathValues[${i}] = pathEntry((*path).row, ${i}u);`);
  return /* wgsl */ `${RANDOM_WGSL}
const PATH_WIDTH = ${width}u;
struct Path { outer: vec4f, inner: vec4f, outerNormals: vec4f, innerNormals: vec4f, row: u32, sample: u32, step: u32, draw: u32, wait: f32 }
var<private> pathValues: array<f32, PATH_WIDTH>;

fn pathSeed() -> vec2u { return vec2u(pathData[${AT.seed}], pathData[${AT.seed + 1}]); }
fn pathNumber(at: u32) -> f32 { return bitcast<f32>(pathData[at]); }
fn pathVector(at: u32) -> vec3f { return vec3f(pathNumber(at), pathNumber(at + 1u), pathNumber(at + 2u)); }
fn pathEntry(row: u32, i: u32) -> f32 { return pathNumber(${AT.rest + restOf(model, 1).length}u + row * PATH_WIDTH + i); }

fn quaternionProduct(a: vec4f, b: vec4f) -> vec4f {
  return vec4f(a.x * b.x - dot(a.yzw, b.yzw), a.x * b.yzw + b.x * a.yzw + cross(a.yzw, b.yzw));
}

// Good to 1e-7 for |v| up to 0.5.
fn quaternionExp(v: vec3f) -> vec4f {
  let s = dot(v, v);
  let sinc = 1.0 + s * (s * (1.0 / 120.0 - s * (1.0 / 5040.0)) - 1.0 / 6.0);
  return vec4f(1.0 + s * (s * (1.0 / 24.0 - s * (1.0 / 720.0)) - 0.5), sinc * v);
}

fn quaternionNormalised(q: vec4f) -> vec4f { return q * (1.5 - 0.5 * dot(q, q)); }

// Entry i is row i of the rotation matrix, so as a WGSL matrix this is its transpose.
fn rotationRows(q: vec4f) -> mat3x3f {
  let v = q.yzw;
  let d = 2.0 * v;
  return mat3x3f(
    1.0 - v.y * d.y - v.z * d.z, v.x * d.y - q.x * d.z, v.x * d.z + q.x * d.y,
    v.x * d.y + q.x * d.z, 1.0 - v.x * d.x - v.z * d.z, v.y * d.z - q.x * d.x,
    v.x * d.z - q.x * d.y, v.y * d.z + q.x * d.x, 1.0 - v.x * d.x - v.y * d.y);
}
${torque ? torqueSource(torque) : ''}

fn pathStartQuaternion(at: u32) -> vec4f {
  return bitcast<vec4f>(vec4u(pathStarts[at], pathStarts[at + 1u], pathStarts[at + 2u], pathStarts[at + 3u]));
}

fn beginPath(i: u32) -> Path {
  let at = ${START_WORDS}u * i;
  return Path(pathStartQuaternion(at), pathStartQuaternion(at + 4u), vec4f(), vec4f(), pathStarts[at + 8u], pathStarts[at + 9u], 0u, 0u, 0.0);
}

fn advancePath(path: ptr<function, Path>) -> vec4f {
  let rotation = ${inner.kind === 'brownian' ? 'quaternionProduct((*path).outer, (*path).inner)' : '(*path).outer'};
  ${copy.join('\n  ')}
  ${tumbling ? diffusionSource('outer', false) : ''}
  ${inner.kind === 'brownian' ? diffusionSource('inner', torque !== undefined) : ''}
  ${inner.kind === 'jump' ? jumpSource(inner.populations.length) : ''}
  ${inner.kind === 'recorded' ? '(*path).row++;' : ''}
  (*path).step++;
  return rotation;
}
`;
}
