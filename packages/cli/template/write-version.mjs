// Results record the solver's version, which this takes from package.json.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
mkdirSync('src/generated', { recursive: true });
writeFileSync('src/generated/version.ts', `export const VERSION: string = '${version}';\n`);
