export type { Backend, Batch, BatchOutcome } from './backends/backend.js';
export type { Check, Engine, EngineOptions, RunOptions } from './engine.js';
export type { BestPoint, Progress, RunEvent } from './events.js';
