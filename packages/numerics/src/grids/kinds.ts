/** The points of each kind of grid on the upper hemisphere. */
import { gaussLegendre } from '../quadrature.js';
import { randomWords } from '../random/threefry.js';
import { LEBEDEV_RULES } from './lebedev-table.js';
import { repelled } from './repulsion.js';
import { fibonacci, type Emit, type GridSpec } from './spec.js';

const [QUARTER, TURN] = [Math.PI / 2, 2 * Math.PI];

function onRing(emit: Emit, theta: number, phi: number, weight: number): void {
  emit(Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta), weight);
}

/** Maps the unit square to the hemisphere. */
function project({ projection = 'cylindrical' }: GridSpec, emit: Emit, u: number, v: number, share = 1): void {
  const sine = Math.sin(QUARTER * u);
  if (projection === 'cylindrical') onRing(emit, Math.acos(1 - u), TURN * v, share);
  else if (projection === 'plate-carree') onRing(emit, QUARTER * u, TURN * v, share * sine);
  else if (v < sine) onRing(emit, QUARTER * u, (TURN * v) / sine, share);
}

function spiral({ size }: GridSpec, emit: Emit): void {
  for (let i = 0; i < size; i++) {
    const t = (i + 0.5) / size;
    onRing(emit, Math.acos(t), Math.sqrt(TURN * size) * Math.asin(t), 1);
  }
}

function zcw(spec: GridSpec, emit: Emit): void {
  const [count, stride] = [fibonacci(spec.size + 2), fibonacci(spec.size)];
  for (let j = 0; j < count; j++) project(spec, emit, j / count, ((j * stride) % count) / count);
}

function rectangular(spec: GridSpec, emit: Emit): void {
  const { size, form, projection } = spec;
  const shift = form === 'closed' ? 0 : 0.5;
  for (let j = shift; j <= size; j++) {
    const [u, share] = [j / size, j === 0 || j === size ? 0.5 : 1];
    const sine = Math.sin(QUARTER * u);
    const count = Math.round(4 * size * (projection === 'sinusoidal' ? sine : 1));
    if (j === 0) emit(0, 0, 1, (projection ?? 'cylindrical') === 'cylindrical' ? share * count : 0);
    else
      for (let k = shift; k < count; k++)
        if (projection === 'sinusoidal') onRing(emit, QUARTER * u, (TURN * k) / count, (share * sine) / count);
        else project(spec, emit, u, k / count, share);
  }
}

function monteCarlo(spec: GridSpec, emit: Emit): void {
  for (let i = 0; i < spec.size; i++) {
    const [u, v] = randomWords({ seed: spec.seed ?? 0, stream: 0 }, i, 0);
    project(spec, emit, (u + 0.5) / 2 ** 32, (v + 0.5) / 2 ** 32);
  }
}

function sobol(spec: GridSpec, emit: Emit): void {
  const second = [1 << 31];
  for (let bit = 1; bit < 32; bit++) second.push(second[bit - 1] ^ (second[bit - 1] >>> 1));
  for (let i = 1, u = 0, v = 0; i <= spec.size; i++) {
    project(spec, emit, (u >>> 0) / 2 ** 32, (v >>> 0) / 2 ** 32);
    const bit = 31 - Math.clz32(i & -i);
    u ^= 1 << (31 - bit);
    v ^= second[bit];
  }
}

function asg({ size, form }: GridSpec, emit: Emit): void {
  const point = (j: number, k: number, share: number): void => {
    const z = size - Math.abs(j) - Math.abs(k);
    emit(j, k, z, share * Math.hypot(j, k, z) ** -3);
  };
  if (form === 'closed') {
    for (let j = -size; j <= size; j++)
      for (let k = Math.abs(j) - size; k <= size - Math.abs(j); k++) {
        const z = size - Math.abs(j) - Math.abs(k);
        point(j, k, (z === 0 ? 1 / 2 : 1) * (Math.max(Math.abs(j), Math.abs(k), z) === size ? 2 / 3 : 1));
      }
    return;
  }
  for (const [x, y] of [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ])
    for (let j = 0; j < size; j++)
      for (let k = 0; j + k < size; k++) {
        point(x * (j + 1 / 3), y * (k + 1 / 3), 1);
        if (j + k < size - 1) point(x * (j + 2 / 3), y * (k + 2 / 3), 1);
      }
}

function sophe({ size, form }: GridSpec, emit: Emit): void {
  const h = QUARTER / size;
  const band = (from: number, to: number): number => Math.cos(from * h) - Math.cos(Math.min(to, size) * h);
  if (form === 'closed') {
    emit(0, 0, 1, band(0, 0.5));
    for (let j = 1; j <= size; j++)
      for (let k = 0; k < 4 * j; k++) onRing(emit, j * h, (QUARTER * k) / j, band(j - 0.5, j + 0.5) / (4 * j));
    return;
  }
  for (let quadrant = 0; quadrant < 4; quadrant++)
    for (let j = 1; j <= size; j++)
      for (let k = 1, count = 2 * j - 1; k <= count; k++)
        onRing(emit, (j - (k % 2 ? 1 : 2) / 3) * h, QUARTER * (quadrant + (k - 0.5) / count), band(j - 1, j) / count);
}

/** A folded grid needs both points of a pair on the equator. */
function lebedev({ size, region }: GridSpec, emit: Emit): void {
  const rule =
    LEBEDEV_RULES[
      Math.min(
        ...Object.keys(LEBEDEV_RULES)
          .map(Number)
          .filter((order) => order >= size),
      )
    ];
  const isFolded = region === 'quadrant' || region === 'octant';
  const signed = (value: number): number[] => (value === 0 ? [0] : [value, -value]);
  for (let at = 0; at < rule.length; at += 3) {
    const [a, b, weight] = rule.slice(at, at + 3);
    const root = Math.sqrt(1 - a * a - b * b);
    const c = Math.abs(root - b) < 1e-10 ? b : root;
    const orders = [
      [a, b, c],
      [a, c, b],
      [b, a, c],
      [b, c, a],
      [c, a, b],
      [c, b, a],
    ];
    for (const [p, q, z] of new Map(orders.map((order) => [order.map((x) => x.toFixed(10)).join(), order])).values())
      for (const x of signed(p))
        for (const y of signed(q))
          if (z === 0 && isFolded) emit(x, y, 0, weight);
          else if (z > 0 || y > 0 || (y === 0 && x > 0)) emit(x, y, z, 2 * weight);
  }
}

function gauss({ size, region }: GridSpec, emit: Emit): void {
  const { nodes, weights } = gaussLegendre(size);
  nodes.forEach((node, j) => {
    for (let k = 0; k < (region === 'meridian' ? 1 : 4 * size); k++)
      onRing(emit, Math.acos((node + 1) / 2), (QUARTER * k) / size, weights[j]);
  });
}

/** The two kinds that come from a minimisation cover the whole sphere. */
export const GENERATORS: Readonly<Record<GridSpec['kind'], (spec: GridSpec, emit: Emit) => void>> = {
  ...{ spiral, zcw, rectangular, sobol, asg, sophe, lebedev, gauss },
  'monte-carlo': monteCarlo,
  repulsion: ({ size }, emit) => repelled(size, 'arc', emit),
  'fliege-maier': ({ size }, emit) => repelled(size, 'chord', emit),
};
