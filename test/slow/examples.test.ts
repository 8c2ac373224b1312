// In one process, since starting the command and its plotting takes longer than most examples.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readJobFile } from '@spindrift/formats';
import { toSvg } from '@spindrift/report';
import { run } from 'spindrift';
import { expect, test } from 'vitest';
import { ROOT } from '../../tools/packages.mjs';

const FOLDER = join(ROOT, 'examples');

test.each(readdirSync(FOLDER, { recursive: true }).filter((file) => file.endsWith('.yaml')))(
  '%s runs and is drawn',
  async (file) => {
    const path = join(FOLDER, file);
    const { value: job } = await readJobFile(readFileSync(path), file);
    expect(await toSvg(await run(job, { directory: dirname(path) }))).toMatch(/<(path|line|circle|rect|image)/);
  },
);
