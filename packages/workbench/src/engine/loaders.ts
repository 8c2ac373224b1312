import type { Solver } from '@spindrift/core';

/** By the solver's name. `site/bundle.node.ts` puts the table of the installed plugins in place of this module. */
export const LOADERS: Readonly<Record<string, () => Promise<{ default: Solver }>>> = {};
