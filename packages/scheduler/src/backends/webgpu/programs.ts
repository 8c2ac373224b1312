import type { GpuWork } from '@spindrift/core';

export const WORKGROUP = 64;
const PRELUDE = `const WORKGROUP = ${WORKGROUP}u;
struct Span { firstThread: u32, endThread: u32, firstStep: u32, endStep: u32, argument: u32 }
@group(1) @binding(0) var<uniform> span: Span;
`;
/** `GPUShaderStage.COMPUTE` */
const COMPUTE = 4;
const MOST_PROGRAMS = 64;

export interface Entry {
  readonly pipeline: GPUComputePipeline;
  /** The threads times steps that one dispatch should have, from the speed so far. */
  work: number;
}

export interface Program {
  readonly layouts: readonly [buffers: GPUBindGroupLayout, span: GPUBindGroupLayout];
  readonly entries: ReadonlyMap<string, Entry>;
}

/** Small enough for the slowest device, and grown from there. */
const FIRST_WORK = 2 ** 14;

async function compile(
  device: GPUDevice,
  source: string,
  buffers: number,
  entryPoints: readonly string[],
): Promise<Program> {
  device.pushErrorScope('validation');
  const module = device.createShaderModule({ code: PRELUDE + source });
  const error = await device.popErrorScope();
  if (error) throw new Error(`a shader does not compile: ${error.message}`);
  const layoutOf = (count: number, type: GPUBufferBindingType): GPUBindGroupLayout =>
    device.createBindGroupLayout({
      entries: Array.from({ length: count }, (_, binding) => ({ binding, visibility: COMPUTE, buffer: { type } })),
    });
  const layouts = [layoutOf(buffers, 'storage'), layoutOf(1, 'uniform')] as const;
  const layout = device.createPipelineLayout({ bindGroupLayouts: layouts });
  const entries = entryPoints.map(async (entryPoint): Promise<[string, Entry]> => [
    entryPoint,
    {
      pipeline: await device.createComputePipelineAsync({ layout, compute: { module, entryPoint } }),
      work: FIRST_WORK,
    },
  ]);
  return { layouts, entries: new Map(await Promise.all(entries)) };
}

/** The compiled pipelines of the most recent shaders. */
export function programCache(device: GPUDevice): (work: GpuWork) => Promise<Program> {
  const programs = new Map<string, Promise<Program>>();
  return ({ source, buffers, stages }) => {
    const entryPoints = [...new Set(stages.map(({ entryPoint }) => entryPoint))];
    const key = [buffers.length, ...entryPoints, source].join();
    const program = programs.get(key) ?? compile(device, source, buffers.length, entryPoints);
    programs.delete(key);
    programs.set(key, program);
    if (programs.size > MOST_PROGRAMS) programs.delete(programs.keys().next().value as string);
    return program;
  };
}
