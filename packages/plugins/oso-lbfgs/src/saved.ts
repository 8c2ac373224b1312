import { isRecord } from '@spindrift/core';

/** Puts a checkpoint back into the record that it was made of. Typed arrays stay where they are, in the workspace. */
export function restoreInto(live: object, saved: unknown): void {
  const entries = live as Record<string, unknown>;
  for (const [key, value] of Object.entries(saved as object) as [string, unknown][]) {
    const own = entries[key];
    if (own instanceof Float64Array || own instanceof Float32Array) own.set(value as ArrayLike<number>);
    else if (isRecord(own)) restoreInto(own, value);
    else entries[key] = value;
  }
}
