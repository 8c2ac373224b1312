export type { Check, Engine, EngineOptions, RunOptions } from './engine.js';
export type { Progress, RunEvent } from './events.js';
