/**
 * What clients and workers keep in Redis. The units of a run that need the same plugins form a lane: one BullMQ queue, and
 * a few keys beside it under the same prefix. A lane is used once, and whoever finds it dead deletes it.
 */
import { z } from 'zod';

export const PREFIX = 'spindrift';
/** A hash of the `Needs` of each lane, and the channel that tells of a change to it. */
export const LANES = `${PREFIX}:lanes`;
export const PROTOCOL = 1;
export const TICK_MILLISECONDS = 1000;

export const keysOf = (lane: string) => ({
  /** Expires unless the client keeps it. */
  alive: `${PREFIX}:${lane}:alive`,
  /** A hash of the large parts of inputs, by their names. */
  parts: `${PREFIX}:${lane}:parts`,
  /** A hash of the `Presence` of each worker. */
  workers: `${PREFIX}:${lane}:workers`,
});

export const needsSchema = z.object({
  protocol: z.literal(PROTOCOL),
  /** Of Spindrift itself, which runs whole jobs. */
  version: z.string(),
  plugins: z.array(z.object({ name: z.string(), version: z.string() })),
  linearAlgebra: z.enum(['embedded', 'lapack']),
  isOnGpu: z.boolean(),
});
export type Needs = z.output<typeof needsSchema>;

export interface Presence {
  /** Counts up while the worker lives, so no clocks need agree. */
  readonly beat: number;
  /** The batches that it runs at once. */
  readonly slots: number;
  /** Why it takes none. */
  readonly refusal?: string;
}

export const requestSchema = z.object({
  /** A kernel of the first plugin. Without one, the inputs are whole jobs. */
  kernel: z.string().optional(),
  /** Equal for the batches of one `map`. */
  origin: z.int(),
  /** The memory of one unit. */
  bytes: z.number().nonnegative(),
  /** Packed, in base64. */
  inputs: z.string(),
  parts: z.array(z.string()),
});
export type Request = z.output<typeof requestSchema>;
