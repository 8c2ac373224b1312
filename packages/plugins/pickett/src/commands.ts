/** `spindrift spcat` and `spindrift spfit`. */
import { JobError, type DropInCommand } from '@spindrift/core';

/** The path of each kind of file: the one that was named, or the first name with that ending. */
function pathsOf<Kind extends string>(
  names: readonly string[],
  kinds: readonly Kind[],
): { stem: string; named: Partial<Record<Kind, string>>; path: (kind: Kind) => string } {
  const named: Partial<Record<Kind, string>> = {};
  const stems = names.map((name, i) => {
    const [, stem, ending = ''] = /^(.*?)(?:\.(par|var|lin|int|fit|bak|cat|out|egy|str))?$/is.exec(name) ?? [];
    const kind = kinds.find((own) => own === ending.toLowerCase());
    if (kind) named[kind] = name;
    else if (i > 0) throw new JobError([], `${name}: a name after the first must end in one of .${kinds.join(', .')}`);
    return stem;
  });
  return { stem: stems[0], named, path: (kind) => named[kind] ?? `${stems[0]}.${kind}` };
}

export const spcat: DropInCommand = (names) => {
  const outputs = ['cat', 'out', 'egy', 'str'] as const;
  const { stem, named, path } = pathsOf(names, ['var', 'par', 'int', ...outputs]);
  const system = { files: stem, var: named.var, par: named.par, int: named.int };
  return {
    job: { task: 'predict', system, experiment: { lines: [], levels: [] }, options: { lenient: true } },
    outputs: outputs.map((kind) => ({ ending: `.${kind}`, path: path(kind) })),
    summary: ({ variables: { lineCount, partitionFunction } }) =>
      `${lineCount.values[0]} lines in ${path('cat')}; Q = ${partitionFunction.values[0].toFixed(4)}`,
  };
};

export const spfit: DropInCommand = (names) => {
  const { path } = pathsOf(names, ['par', 'lin', 'fit', 'var', 'bak']);
  return {
    job: { task: 'fit', system: { par: path('par'), lin: path('lin') }, options: { lenient: true } },
    outputs: [
      { ending: '.fit', path: path('fit') },
      { ending: '.var', path: path('var') },
      { ending: '.par', path: path('par'), backup: path('bak') },
    ],
    summary: ({ variables: { iterations, rmsWeighted, rmsMicrowave } }) =>
      ` MICROWAVE RMS = ${rmsMicrowave.values[0].toFixed(6)} MHz\n END OF ITERATION ${iterations.values[0]}, RMS ERROR = ${rmsWeighted.values[0].toFixed(5)}\nFIT COMPLETE`,
  };
};
