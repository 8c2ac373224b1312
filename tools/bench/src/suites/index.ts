import type { Suite } from '../suite.js';
import { cli } from './cli.js';
import { formats } from './formats.js';
import { numerics } from './numerics.js';

export const SUITES: readonly Suite[] = [numerics, formats, cli];
