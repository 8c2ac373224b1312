import { defineKernel } from '@spindrift/core';
import { runOnCpu } from './cpu/run.js';
import { runOnGpu } from './gpu/run.js';

export const evolve = defineKernel({ cpu: runOnCpu, gpu: runOnGpu });

/** For what the shaders lack: spins above 1/2, terms on three sites, and quantum jumps. */
export const evolveOnCpu = defineKernel({ cpu: runOnCpu });
