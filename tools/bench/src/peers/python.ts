import { spawnSync } from 'node:child_process';
import type { Measurement, Paths } from '../suite.js';
import { runDriver } from './driver.js';

/** Distributions install SciPy for their own Python, which need not be the first on the PATH. */
const USUAL_PYTHONS = ['/usr/bin/python3', 'python3'];

/** Times the package `baselines/<name>` on `input`. SciPy is not optional, so its absence is a failure. */
export async function measurePython(name: string, input: object, { python }: Paths): Promise<Measurement> {
  const candidates = python ? [python] : USUAL_PYTHONS;
  const found = candidates.find((path) => spawnSync(path, ['-c', 'import scipy']).status === 0);
  if (!found) {
    throw new Error(`SciPy was not found with ${candidates.join(' or ')}. Install it, or give --python PATH`);
  }
  return runDriver(found, ['-m', name], { input });
}
