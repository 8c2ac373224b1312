// Compiles and runs the programs of docs/pipelines.md. Each begins with its file's name and ends with what it prints.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { tool } from './cli.js';

const ROOT = join(import.meta.dirname, '..');
const page = readFileSync(join(ROOT, 'docs/pipelines.md'), 'utf8');
const programs = [...page.matchAll(/^```\w+\n((?:\/\/|#) (\S+)\n[^]*?\n(?:\/\/|#) (.*)\n)```/gm)].map(
  ([, source, name, printed]) => ({ source, name, printed }),
);
const cwd = mkdtempSync(join(tmpdir(), 'spindrift-'));
let diagnostics;

beforeAll(() => {
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/spindrift'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/rxjs'), join(cwd, 'node_modules/rxjs'), 'junction');
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  for (const { name, source } of programs) writeFileSync(join(cwd, name), source);
  const sources = programs.map(({ name }) => join(cwd, name)).filter((file) => file.endsWith('.ts'));
  const options = {
    strict: true,
    skipLibCheck: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
  };
  const program = ts.createProgram(sources, options);
  diagnostics = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
  program.emit();
});
afterAll(() => rmSync(cwd, { recursive: true }));

test('the four programs are found, and compile', () => {
  expect(programs).toHaveLength(4);
  expect(diagnostics).toBe('');
});

test.for(programs)('$name prints what the page says', async ({ name, printed }, { skip }) => {
  const [command, file] = name.endsWith('.py')
    ? [tool(skip, ['python3'], '--version'), name]
    : [process.execPath, name.replace(/ts$/, 'js')];
  const env = { ...process.env, PATH: join(ROOT, 'node_modules/.bin') + delimiter + process.env.PATH };
  const { stdout } = await promisify(execFile)(command, [file], { cwd, env });
  expect(stdout.trim().split('\n').at(-1)).toBe(printed);
});
