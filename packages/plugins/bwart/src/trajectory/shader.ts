/** The loop of `kernel.ts` in WGSL, with one path at one field in each thread. The text depends on the plan's form alone. */
import { pathsWgsl } from '@spindrift/epr';
import { FIRST_TENSOR_SLOT, type Plan } from './plan.js';

/** The first words of `plan`: counts, then where each of its lists begins. */
export const HEADER = [
  'fields',
  'threads',
  'pieces',
  'pulseSteps',
  'events',
  'places',
  'detectors',
  'weights',
  'values',
  'drive',
  'eventSteps',
  'fractions',
] as const;
const PULSE_ORDERS = 10;

/** Small matrices live in registers, and their loops are written out. Larger ones stay in the buffer. */
const isSmall = ({ states }: Plan): boolean => states <= 6;
/** U, X and ρ_eq last from one dispatch to the next. */
export const KEPT_MATRICES = 3;
export const storedMatrices = (plan: Plan): number => (isSmall(plan) ? KEPT_MATRICES : 7);
const NAMES = ['U', 'X', 'E', 'H', 'A', 'B', 'C'] as const;
type Name = (typeof NAMES)[number];
type Index = number | string;

export function shaderOf(plan: Plan): string {
  const { states: n, channels, places, firstDrive, observed } = plan;
  const [small, cells, entries] = [isSmall(plan), n * n, places.length / 2];
  const word = (name: (typeof HEADER)[number]): string => `plan[${HEADER.indexOf(name)}]`;
  const stored = (name: Name, cell: Index): string =>
    `matrices[(${NAMES.indexOf(name) * cells}u + ${cell}) * ${word('threads')} + thread]`;
  const cellOf = (name: Name, cell: Index): string => (small ? `${name}${cell}` : stored(name, cell));
  const at = (name: Name, i: Index, j: Index): string =>
    cellOf(name, small ? Number(i) * n + Number(j) : `${i} * ${n}u + ${j}`);
  const loop = (variable: string, from: Index, end: number, body: (i: Index) => string): string =>
    small
      ? Array.from({ length: end - Number(from) }, (_, i) => body(Number(from) + i)).join('\n')
      : `for (var ${variable} = u32(${from}); ${variable} < ${end}u; ${variable}++) { ${body(variable)} }`;
  const each = (body: (cell: Index) => string): string => loop('cell', 0, cells, body);
  const upper = (body: (i: Index, j: Index) => string): string =>
    loop('i', 0, n, (i) => loop('j', i, n, (j) => body(i, j)));
  const whole = (body: (i: Index, j: Index) => string): string =>
    loop('i', 0, n, (i) => loop('j', 0, n, (j) => body(i, j)));
  const sum = (term: (k: Index) => string): string =>
    `var sum = vec2f(); ${loop('k', 0, n, (k) => `sum += ${term(k)};`)}`;
  const element = (a: Name, b: Name, i: Index, j: Index): string => sum((k) => `times(${at(a, i, k)}, ${at(b, k, j)})`);
  const product = (c: Name, a: Name, b: Name): string =>
    whole((i, j) => `{ ${element(a, b, i, j)} ${at(c, i, j)} = sum; }`);
  const hermitianProduct = (c: Name, a: Name, b: Name): string =>
    upper((i, j) => `{ ${element(a, b, i, j)} ${at(c, j, i)} = conjugate(sum); ${at(c, i, j)} = sum; }`);
  const commutator = (c: Name, p: Name, factor: string): string =>
    whole((i, j) => `${at(c, i, j)} = ${factor} * overI(${at(p, i, j)} - conjugate(${at(p, j, i)}));`);
  const add = (to: Name, from: Name): string => each((cell) => `${cellOf(to, cell)} += ${cellOf(from, cell)};`);
  /** Part 0 or 1 of pair k in a list of places. */
  const place = (list: 'places' | 'detectors', k: Index, part: number): Index =>
    small
      ? (list === 'places' ? places : observed.places)[2 * Number(k) + part]
      : `plan[${word(list)} + 2u * ${k} + ${part}u]`;
  const assemble = (h: Name, first: number, end: number): string => `
    ${each((cell) => `${cellOf(h, cell)} = vec2f();`)}
    ${loop('k', first, end, (k) => `${cellOf(h, place('places', k, 1))} += slots[${place('places', k, 0)}] * pair(values + 2u * ${k});`)}
    ${upper((i, j) => `${at(h, j, i)} = conjugate(${at(h, i, j)});`)}`;

  const doublet = `
    let v = share * vec3f(H2, H0.x);
    let q = quaternionExp(v);
    for (var piece = 0u; piece < pieces; piece++) {
      let top = times(vec2f(q.x, -q.w), U0) + times(vec2f(-q.z, -q.y), U2);
      U2 = times(vec2f(q.z, -q.y), U0) + times(q.xw, U2);
      U0 = top;
    }
    let size = 1.5 - 0.5 * (dot(U0, U0) + dot(U2, U2));
    U0 *= size; U2 *= size; U1 = -conjugate(U2); U3 = conjugate(U0);`;
  const series = (): string => `
    let s = share * share;
    ${hermitianProduct('A', 'H', 'H')}
    ${hermitianProduct('B', 'A', 'A')}
    ${hermitianProduct('C', 'A', 'B')}
    let cosine = vec3f(-s / 2.0, s * s / 24.0, -s * s * s / 720.0);
    let sine = share * vec3f(-s / 6.0, s * s / 120.0, -s * s * s / 5040.0);
    ${each((cell) => `{ let powers = mat3x2f(${cellOf('A', cell)}, ${cellOf('B', cell)}, ${cellOf('C', cell)}); ${cellOf('B', cell)} = powers * cosine; ${cellOf('C', cell)} = powers * sine; }`)}
    ${loop('i', 0, n, (i) => `${at('C', i, i)} += vec2f(share, 0.0);`)}
    ${hermitianProduct('A', 'H', 'C')}
    ${each((cell) => `${cellOf('B', cell)} += overI(${cellOf('A', cell)});`)}
    for (var piece = 0u; piece < pieces; piece++) { ${product('A', 'B', 'U')} ${add('U', 'A')} }`;
  const pulse = (): string => `
    if (step < ${word('pulseSteps')}) {
      let drive = ${word('drive')} + 3u * step;
      let share = number(drive + 2u) / f32(pieces);
      slots[1] = number(drive);
      slots[2] = number(drive + 1u);
      ${assemble('C', firstDrive, entries)}
      ${add('H', 'C')}
      ${product('A', 'C', 'E')}
      ${commutator('C', 'A', 'share')}
      for (var piece = 0u; piece < pieces; piece++) {
        ${each((cell) => `${cellOf('B', cell)} = ${cellOf('X', cell)};`)}
        for (var order = 1u; order <= ${PULSE_ORDERS}u; order++) {
          let factor = share / f32(order);
          ${product('A', 'H', 'B')}
          ${commutator('B', 'A', 'factor')}
          if (order == 1u) { ${add('B', 'C')} }
          ${add('X', 'B')}
        }
      }
      continue;
    }`;
  const record = loop('entry', 0, observed.places.length / 2, (entry) => {
    const cell = place('detectors', entry, 1);
    const [i, j] = small
      ? [Math.floor(Number(cell) / n), Number(cell) % n]
      : [`(${cell} / ${n}u)`, `(${cell} % ${n}u)`];
    return `{ ${sum((k) => `times(${at('A', i, k)}, conjugate(${at('U', j, k)}))`)}
      seen[${place('detectors', entry, 0)}] += number(${word('weights')} + 2u * ${entry}) * sum; }`;
  });
  const declared = NAMES.map((name, m) =>
    each((cell) => `var ${name}${cell} = ${m < KEPT_MATRICES ? stored(name, cell) : 'vec2f()'};`),
  );
  const saved = (['U', 'X'] as const).map((name) => each((cell) => `${stored(name, cell)} = ${name}${cell};`));
  const tensors = channels.map((_, c) => {
    const values = Array.from({ length: 9 }, (_, i) => `pathValues[${9 * c + i}]`);
    const parts = [
      '-1.2247448714 * (t[0].x + t[1].y)',
      '0.7071067812 * (t[0].x - t[1].y)',
      'off.x',
      'off.y',
      'off.z',
      '-off.z',
      'off.y',
      '-off.x',
    ];
    return `{
      let t = transpose(rows) * mat3x3f(${values.join(', ')}) * rows;
      let off = 1.4142135624 * vec3f(t[0].y, t[0].z, t[1].z);
      ${parts.map((part, a) => `slots[${FIRST_TENSOR_SLOT + 8 * c + a}] = ${part};`).join(' ')}
    }`;
  });

  return /* wgsl */ `
@group(0) @binding(0) var<storage, read_write> pathData: array<u32>;
@group(0) @binding(1) var<storage, read_write> pathStarts: array<u32>;
@group(0) @binding(2) var<storage, read_write> plan: array<u32>;
@group(0) @binding(3) var<storage, read_write> matrices: array<vec2f>;
@group(0) @binding(4) var<storage, read_write> paths: array<Path>;
@group(0) @binding(5) var<storage, read_write> nextEvents: array<u32>;
@group(0) @binding(6) var<storage, read_write> signals: array<vec2f>;
${pathsWgsl(plan.paths)}
fn number(at: u32) -> f32 { return bitcast<f32>(plan[at]); }
fn pair(at: u32) -> vec2f { return vec2f(number(at), number(at + 1u)); }
fn times(a: vec2f, b: vec2f) -> vec2f { return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
fn conjugate(a: vec2f) -> vec2f { return vec2f(a.x, -a.y); }
fn overI(a: vec2f) -> vec2f { return vec2f(a.y, -a.x); }

@compute @workgroup_size(WORKGROUP) fn follow(@builtin(global_invocation_id) id: vec3u) {
  let thread = span.firstThread + id.x;
  if (thread >= span.endThread) { return; }
  let pieces = ${word('pieces')};
  let events = ${word('events')};
  let values = ${word('values')} + ${2 * entries}u * (thread % ${word('fields')});
  var path = paths[thread];
  if (span.firstStep == 0u) { path = beginPath(thread / ${word('fields')}); }
  var event = nextEvents[thread];
  var slots: array<f32, ${FIRST_TENSOR_SLOT + 8 * channels.length}>;
  slots[0] = 1.0;
  // Cleared after each use: declared within the loop, it keeps its old values on SwiftShader.
  var seen: array<vec2f, ${observed.count}>;
  ${small ? declared.join('\n') : ''}
  for (var step = span.firstStep; step < span.endStep; step++) {
    let rows = rotationRows(advancePath(&path));
    ${tensors.join('\n')}
    ${assemble('H', 0, firstDrive)}
    ${plan.drive.length > 0 ? pulse() : ''}
    var done = 0.0;
    loop {
      let isEvent = event < events && plan[${word('eventSteps')} + event] == step;
      let until = select(1.0, number(${word('fractions')} + event), isEvent);
      if (until > done) {
        let share = (until - done) / f32(pieces);
        ${n === 2 ? doublet : series()}
      }
      done = until;
      if (isEvent) {
        ${product('A', 'U', 'X')}
        ${record}
        for (var k = 0u; k < ${observed.count}u; k++) { signals[(thread * events + event) * ${observed.count}u + k] = seen[k]; seen[k] = vec2f(); }
        event++;
      } else { break; }
    }
  }
  ${small ? saved.join('\n') : ''}
  paths[thread] = path;
  nextEvents[thread] = event;
}`;
}
