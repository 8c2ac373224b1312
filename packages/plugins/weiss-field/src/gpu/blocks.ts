import { floatBits, shaderTables, type Gpu, type GpuStage } from '@spindrift/core';
import { seedWords, type SparseMatrix } from '@spindrift/numerics';
import { componentCount } from '../forms.js';
import { deviatesOf } from '../noise/noise.js';
import { compile, type Program } from '../program.js';
import { initialSpinors } from '../singles.js';
import { momentsOfTally, tallyWidth, type Unit } from '../unit.js';
import { noiseMatrix } from './noise-matrix.js';
import { HEADER, NO_KICK, SHADER } from './shader.js';

const WALKER_BYTES = 24;

/** Everything that the shader only reads, as the header and the tables that it points to. */
function wordsOf(units: readonly Unit[], program: Program): Uint32Array {
  const [{ plan, forms, moments, times, members }] = units;
  const sites = plan.directions.length;
  const { put, pack } = shaderTables(HEADER);
  const putMatrix = ({ rowStart, column, real }: SparseMatrix): number[] => [
    put(rowStart),
    put(column),
    put(floatBits(real)),
  ];

  const isLocal = plan.weissField === 'local';
  const samples = units.flatMap(({ blocks }) => Array.from({ length: blocks.count }, (_, i) => blocks.first + i));
  const bounds = units.reduce((ends, { blocks }, i) => [...ends, ends[i] + blocks.count], [0]);
  const kicks = plan.kicks.flatMap(({ noise, coupling }) => [
    Math.ceil(deviatesOf(noise) / 4),
    ...putMatrix(noiseMatrix(noise, sites)),
    ...(isLocal ? putMatrix(coupling) : [0, 0, 0]),
  ]);
  const stages = program.stages.flatMap((stage) =>
    'kick' in stage
      ? [stage.kick, stage.draw, stage.squarings, 0, ...floatBits([stage.time, ...stage.root])]
      : [NO_KICK, 0, 0, stage.output, ...floatBits([0, ...stage.logWeight])],
  );
  const [seedLow, seedHigh] = seedWords(plan.seed);
  return pack({
    ...{ sites, members, seedLow, seedHigh, blocks: samples.length, outputs: times.length },
    ...{ forms: forms.targets.length, tallyWidth: tallyWidth(units[0]) },
    ...{ isLocal: Number(isLocal), hasAmplitude: Number(moments.amplitude >= 0) },
    ...{ stages: put(stages), kicks: put(kicks), table: put(floatBits(program.table)) },
    ...{ starts: put(forms.starts), indices: put(forms.indices), factors: put(floatBits(forms.factors)) },
    ...{ initial: put(floatBits(initialSpinors(plan.directions))), samples: put(samples), bounds: put(bounds) },
  });
}

/** All units have one plan. */
export async function gpuBlocks(units: readonly Unit[], gpu: Gpu): Promise<Float64Array[]> {
  const [{ plan, times, members }] = units;
  const program = compile(plan);
  const [sites, width] = [plan.directions.length, tallyWidth(units[0])];
  const blocks = units.reduce((sum, unit) => sum + unit.blocks.count, 0);
  const threads = blocks * members;
  const deviates = 4 * Math.ceil(Math.max(0, ...plan.kicks.map(({ noise }) => deviatesOf(noise))) / 4);

  const outputs = program.stages.flatMap((stage, index) => ('output' in stage ? [index] : []));
  const stages = outputs.flatMap((index, output): GpuStage[] => [
    { entryPoint: 'advance', threads, steps: index - (outputs[output - 1] ?? -1) },
    { entryPoint: 'measure', threads: blocks, steps: members },
    { entryPoint: 'gather', threads: units.length * width },
  ]);
  const length = times.length * width;
  const [sums] = await gpu.run({
    source: SHADER,
    buffers: [
      wordsOf(units, program),
      16 * sites * threads,
      WALKER_BYTES * threads,
      4 * (sites + deviates) * threads,
      8 * componentCount(sites) * blocks,
      4 * width * blocks,
      4 * length * units.length,
    ],
    stages,
    read: [6],
  });
  return units.map((unit, i) => momentsOfTally(unit, new Float32Array(sums, 4 * length * i, length)));
}
