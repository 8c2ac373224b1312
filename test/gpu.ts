import { createEngine } from '@spindrift/scheduler';

const { gpu } = await createEngine({ plugins: [] }).devices();

/** For `describe.runIf`. Where tools are required, tests run without an adapter too, and fail. */
export const hasGpu = typeof gpu !== 'string' || process.env.SPINDRIFT_REQUIRE_TOOLS === '1';
if (!hasGpu) console.warn(`Skipping the tests of shaders: ${gpu}`);
