import type { Solver } from '@spindrift/core';
import { assembleEngine, type Engine, type EngineOptions } from './engine.js';
import { NODE } from './platform.node.js';

export type * from './api.js';

/** An engine that holds exactly the given plugins. */
export function createEngine<Solvers extends Solver>(options: EngineOptions<Solvers>): Engine<Solvers> {
  return assembleEngine(options, NODE);
}
