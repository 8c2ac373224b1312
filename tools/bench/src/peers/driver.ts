import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { ONE_THREAD } from '../environment.js';
import type { Measurement } from '../suite.js';
import { REPETITION } from '../timing.js';

const BASELINES = new URL('../../baselines', import.meta.url);

/** Runs a driver in `baselines/`. It reads its request as JSON, times itself and ends on a line of JSON. */
export async function runDriver(program: string, args: readonly string[], request: object): Promise<Measurement> {
  const child = spawn(program, args, { cwd: BASELINES, env: ONE_THREAD });
  const ended = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  // A driver that stops before it has read everything is reported by its status.
  child.stdin.on('error', () => undefined).end(JSON.stringify({ ...request, repetition: REPETITION }));
  const [status, output, errors] = await Promise.all([ended, text(child.stdout), text(child.stderr)]);
  if (status !== 0) throw new Error(`${program} failed:\n${errors.trimEnd()}`);
  return JSON.parse(output.slice(output.trimEnd().lastIndexOf('\n') + 1)) as Measurement;
}
