import type { OutputFormat, Variable } from '@spindrift/core';

const VALUES_IN_A_PIECE = 1 << 16;

function* list(values: Float64Array): Generator<string> {
  yield '[';
  for (let start = 0; start < values.length; start += VALUES_IN_A_PIECE) {
    const piece = JSON.stringify(Array.from(values.subarray(start, start + VALUES_IN_A_PIECE)));
    yield (start > 0 ? ',' : '') + piece.slice(1, -1);
  }
  yield ']';
}

function* variable({ dims, shape, unit, labels, values, error }: Variable): Generator<string> {
  yield `${JSON.stringify({ dims, shape, unit, labels }).slice(0, -1)},"values":`;
  yield* list(values);
  if (error) {
    yield ',"error":';
    yield* list(error);
  }
  yield '}';
}

/** One line for each variable. It comes in pieces, because a result may be larger than a string can be. */
export const json: OutputFormat = {
  ending: '.json',
  *write({ format, solver, task, variables, plots, warnings, provenance }) {
    const members = (object: object): string => JSON.stringify(object, null, 2).slice(2, -2);
    yield `{\n${members({ format, solver, task })},\n  "variables": {`;
    for (const [i, [name, fields]] of Object.entries(variables).entries()) {
      yield `${i > 0 ? ',' : ''}\n    ${JSON.stringify(name)}: `;
      yield* variable(fields);
    }
    yield `\n  },\n${members({ plots, warnings, provenance })}\n}\n`;
  },
};
