import ts from 'typescript';
import { expect, test } from 'vitest';

test('run infers the types of job and result from the plugin', () => {
  const program = ts.createProgram([`${import.meta.dirname}/fixtures/typed.mts`], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
  });
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
});
