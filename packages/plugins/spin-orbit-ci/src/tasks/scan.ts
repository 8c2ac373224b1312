import { defineTask, JobError, type Output } from '@spindrift/core';
import { anglePath, angleSchema, bondSchema, scanPath } from '@spindrift/molecules';
import { joined } from '@spindrift/numerics';
import { z } from 'zod';
import { estimateOf } from '../cost.js';
import { solve } from '../kernels.js';
import type { Variables } from '../mixing.js';
import { CLOSEST } from '../model.js';
import { positionsOf, problemOf, scfKeys, statesSchema, systemSchema, unusedTarget } from '../problem.js';
import { targetsOf } from '../targets.js';
import type { Memory } from '../spin-free.js';
import { AT_A_POINT, COORDINATES, coordinatesOf, HSIBR } from './outputs.js';

function forEachVariable<Value>(make: (name: keyof Variables) => Value): Record<keyof Variables, Value> {
  const names = Object.keys(AT_A_POINT) as (keyof Variables)[];
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<keyof Variables, Value>;
}

export const scan = defineTask({
  summary: 'The states along a rigid path',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z
        .strictObject({
          states: statesSchema,
          target: unusedTarget,
          bond: bondSchema(words).optional(),
          angle: angleSchema(words).optional(),
        })
        .prefault({}),
      options: z.strictObject(scfKeys).prefault({}),
    }),
  outputs: {
    point: { dims: ['point'], unit: 'angstrom', description: "The distance, the angle, or the frame's index" },
    ...COORDINATES,
    ...forEachVariable((name): Output => ({ ...AT_A_POINT[name], dims: ['point', ...AT_A_POINT[name].dims] })),
  },
  plots: [
    { kind: 'levels', x: 'point', y: ['mixedHeat'] },
    { kind: 'lines', x: 'point', y: ['heatOfFormation'] },
  ],
  example: {
    system: HSIBR,
    experiment: {
      states: { singlet: 2, triplet: 1 },
      bond: { atoms: ['Si1', 'H3'], values: { from: '1.2 angstrom', to: '1.6 angstrom', points: 5 } },
    },
  },

  async prepare(input, context) {
    const [{ model, frames }, { bond, angle }] = [await problemOf(input, context), input.experiment];
    targetsOf(model, input.experiment.target);
    if (bond && angle) throw new JobError(['experiment', 'angle'], 'cannot stand beside "bond"; give one of them');
    if (!bond && !angle && frames.length === 1)
      throw new JobError(['experiment'], 'needs "bond" or "angle", or else a geometry with several frames');
    return { model, path: angle ? anglePath(frames, angle, CLOSEST) : scanPath(frames, bond, CLOSEST) };
  },
  estimate: ({ model, path: { frames } }) => estimateOf(model, frames.length, frames.length),
  async run({ model, path: { frames, coordinate } }, context) {
    const [points, warned] = [[] as Variables[], new Map<string, number[]>()];
    let memory: Memory | undefined;
    for (const [k, molecule] of frames.entries()) {
      const point = await solve({ model, positions: positionsOf(molecule), memory }, context, `at the point ${k}: `);
      memory = point.memory;
      points.push(point.variables);
      for (const message of point.warnings) warned.set(message, [...(warned.get(message) ?? []), k]);
      context.progress((k + 1) / frames.length);
    }
    for (const [message, places] of warned) {
      const listed = places.length > 10 ? `${places.slice(0, 10).join(', ')} and more` : places.join(', ');
      context.warn(`at the point${places.length > 1 ? 's' : ''} ${listed}: ${message}`);
    }
    return {
      point: coordinate,
      ...coordinatesOf(model),
      ...forEachVariable((name) => joined(points.map((own) => own[name]))),
    };
  },
});
