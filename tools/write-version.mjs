// Writes the version of the package in the working directory to `src/generated/version.ts`, for provenance.
// Importing package.json instead would need JSON modules, which Node 20 warns about.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const { version } = /** @type {{ version: string }} */ (JSON.parse(readFileSync('package.json', 'utf8')));
mkdirSync('src/generated', { recursive: true });
writeFileSync('src/generated/version.ts', `export const VERSION: string = '${version}';\n`);
