import { defineKernel } from '@spindrift/core';
import type { Unit } from '../plan.js';
import { follow } from '../trajectories.js';
import { secondOrderFlow } from './flow.js';

export const secondOrder = defineKernel<Unit, Float64Array>({ cpu: (unit) => follow(unit, secondOrderFlow).sums });
