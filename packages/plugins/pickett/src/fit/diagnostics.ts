/** What the linearised fit says of the lines and of the choice of parameters. */
import { realMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { dot } from '../arrays.js';
import { identifierText, type ParameterFile } from '../files/par.js';
import { isConstant, parameterCode, stateDigits } from '../model/identifier.js';
import { priorOf, type Iteration } from './iterate.js';
import { countOf } from './observations.js';

/** The standard error of a calculated frequency, before FRAC. */
export function spreadOf(slopes: readonly number[], { root }: Iteration): number {
  let sum = 0;
  for (let j = 0; j < root.length; j++) {
    let along = 0;
    for (let i = 0; i <= j; i++) along += slopes[i] * root[i][j];
    sum += along * along;
  }
  return Math.sqrt(sum);
}

/** R⁻¹ with rows of length 1: the V of a `.var` file. */
export function unitRoot({ root }: Iteration): number[][] {
  return root.map((row) => {
    const length = Math.hypot(...row);
    return row.map((entry) => entry / length);
  });
}

export function correlationOf(iteration: Iteration): number[][] {
  const rows = unitRoot(iteration);
  return rows.map((a) => rows.map((b) => dot(a, b)));
}

/** The identifiers that take part in each combination that the lines fix a million times less well than its parts. */
export function undetermined(
  file: ParameterFile,
  { root, triangle }: Iteration,
  linearAlgebra: LinearAlgebra,
): string[][] {
  const count = root.length;
  const scaled = root.map((row, j) => row.map((entry) => entry * Math.hypot(...triangle.column(j))));
  const covariance = Float64Array.from(scaled.flatMap((a) => scaled.map((b) => dot(a, b))));
  const { values, vectors } = linearAlgebra.eigenHermitian(realMatrix(count, count, covariance));
  const combinations = [...values.keys()]
    .filter((k) => values[k] > 1e12)
    .map((k) => file.free.filter((_, j) => Math.abs(vectors.data[j * count + k]) > 0.1));
  const idle = file.free.filter(
    (parameter, j) => priorOf(parameter) > 1e10 && Math.hypot(...root[j]) > 0.5 * priorOf(parameter),
  );
  return [...combinations, ...idle.map((parameter) => [parameter])].map((parameters) => parameters.map(identifierText));
}

/** The parameters one order in N² or K² above those of the file. */
export function candidatesOf({ parameters, molecule }: ParameterFile): string[] {
  const unit = 10n ** BigInt(2 * stateDigits(molecule));
  const present = new Set(parameters.map(({ digits }) => digits));
  const hasK = molecule.states.some(({ kMin, kMax }) => kMax > kMin);
  const raised = parameters.flatMap(({ digits }) => {
    const code = parameterCode(digits, molecule);
    if (isConstant(code) || code.type >= 80) return [];
    // A, B and C give way to the terms that Watson's reductions keep.
    const isRigid = code.type >= 1 && code.type <= 3 && code.i1 === 0 && code.v1 === code.v2;
    const steps = isRigid
      ? [2, 11, 20, 401, 410].map((own) => own - 100 * code.type)
      : [...(code.nsq < 9 ? [1] : []), ...(code.ksq < 9 && hasK ? [10] : [])];
    return steps.map((step) => String(BigInt(digits) + BigInt(step) * unit));
  });
  return [...new Set(raised)].filter((digits) => !present.has(digits));
}

/** For each candidate, the fall of χ² if it alone were added, and the value that it would take. */
export function gainsOf({ triangle, root }: Iteration): { gain: number; value: number }[] {
  const count = root.length;
  const residuals = triangle.column(triangle.size - 1).slice(count);
  return Array.from({ length: triangle.size - 1 - count }, (_, c) => {
    const column = triangle.column(count + c);
    const own = column.slice(count);
    if (dot(own, own) <= 1e-18 * dot(column, column)) return { gain: 0, value: 0 };
    const value = dot(own, residuals) / dot(own, own);
    return { gain: value * dot(own, residuals), value };
  });
}

/** The mean and the rms of obs − calc in MHz, over the microwave or the infrared observations that were used. */
export function averagesOf({ pass }: Iteration, isOwn: (line: number) => boolean): { mean: number; rms: number } {
  const used = pass.observations.filter(({ isUsed, lines }) => isUsed && isOwn(lines[0]));
  const residuals = used.filter(({ isWidth }) => !isWidth).map(({ residual }) => residual);
  const count = Math.max(1, countOf(used));
  return {
    mean: residuals.reduce((sum, residual) => sum + residual, 0) / count,
    rms: Math.sqrt(dot(residuals, residuals) / count),
  };
}
