/** The grid on a GPU. One workgroup holds a grid, so that its threads can wait for each other after every sweep. */
import type { Gpu } from '@spindrift/core';
import { gridRuns, initialDensity, sampleOf, type Grid, type GridSample, type GridUnit } from './scheme.js';

const WORKGROUP = 64;

const shader = ({ rows, columns }: Grid): string => /* wgsl */ `
const ROWS = ${rows}u;
const COLUMNS = ${columns}u;
@group(0) @binding(0) var<storage, read_write> density: array<f32>;
@group(0) @binding(1) var<storage, read_write> increments: array<f32>;
struct Row { speed: f32, drift: f32, open: f32, spread: f32, pivot: f32, carry: f32 }
struct Tables { rows: array<Row, ROWS>, angular: array<f32, COLUMNS + 1u>, vertical: array<f32, COLUMNS>, diffusion: f32 }
@group(0) @binding(2) var<storage, read_write> tables: Tables;

fn angularFlux(p: vec4f, u: f32, diffusion: f32) -> f32 {
  let rise = p.z - p.y;
  return u * (7.0 * (p.y + p.z) - (p.x + p.w)) + abs(u) * (p.w - p.x - 3.0 * rise) - diffusion * rise;
}

fn eliminate(i: u32) {
  let beside = (vec4u(i) + vec4u(COLUMNS - 2u, COLUMNS - 1u, 1u, 2u)) % vec4u(COLUMNS);
  let speeds = vec2f(tables.angular[i], tables.angular[i + 1u]);
  let vertical = tables.vertical[i];
  let diffusion = tables.diffusion;
  let coupling = tables.rows[0].spread;
  var below = 0.0;
  var increment = 0.0;
  var here = density[i];
  for (var j = 0u; j < ROWS; j++) {
    let row = tables.rows[j];
    let at = vec4u(j * COLUMNS) + beside;
    let p = vec4f(density[at.x], density[at.y], density[at.z], density[at.w]);
    let above = density[min(j + 1u, ROWS - 1u) * COLUMNS + i];
    let flux = (row.open * vertical + row.drift) * (here + above) - row.spread * (above - here);
    let entering = angularFlux(vec4f(p.xy, here, p.z), row.speed + speeds.x, diffusion);
    let leaving = angularFlux(vec4f(p.y, here, p.zw), row.speed + speeds.y, diffusion);
    increment = row.pivot * (coupling * increment + ((entering - leaving) + (below - flux)));
    increments[j * COLUMNS + i] = increment;
    below = flux;
    here = above;
  }
}

fn substitute(i: u32) {
  var increment = 0.0;
  for (var j = ROWS; j > 0u; j--) {
    increment = tables.rows[j - 1u].carry * increment + increments[(j - 1u) * COLUMNS + i];
    density[(j - 1u) * COLUMNS + i] += increment;
  }
}

@compute @workgroup_size(WORKGROUP) fn advance(@builtin(global_invocation_id) id: vec3u) {
  for (var step = span.firstStep; step < span.endStep; step++) {
    for (var i = id.x; i < COLUMNS; i += WORKGROUP) { eliminate(i); }
    storageBarrier();
    for (var i = id.x; i < COLUMNS; i += WORKGROUP) { substitute(i); }
    storageBarrier();
  }
}`;

export async function followGridOnGpu(unit: GridUnit, gpu: Gpu): Promise<GridSample[]> {
  const samples: GridSample[] = [];
  let density = Float32Array.from(initialDensity(unit));
  for (const { steps, record, rowTable, angular, vertical, diffusion } of gridRuns(unit)) {
    if (steps > 0) {
      const [bytes] = await gpu.run({
        source: shader(unit.grid),
        buffers: [density, density.byteLength, Float32Array.from([...rowTable, ...angular, ...vertical, diffusion])],
        stages: [{ entryPoint: 'advance', threads: WORKGROUP, steps }],
        read: [0],
      });
      density = new Float32Array(bytes);
    }
    if (record) samples.push(sampleOf(unit.grid, density, unit.grid.columns));
  }
  return samples;
}
