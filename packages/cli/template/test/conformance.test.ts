import { conformance } from '@spindrift/scheduler/conformance';
import { test } from 'vitest';
import solver from '../dist/index.js';
import jobs from './conformance.json' with { type: 'json' };

for (const { name, run } of conformance(solver, { jobs })) test(name, run);
