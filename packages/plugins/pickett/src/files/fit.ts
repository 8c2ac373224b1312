/** The `.fit` file, in the layout that other tools search. */
import type { Assignment } from '../fit/assignments.js';
import { averagesOf, correlationOf, spreadOf } from '../fit/diagnostics.js';
import { priorOf, type Iteration } from '../fit/iterate.js';
import { MHZ_PER_WAVENUMBER } from '../units.js';
import { datedTitle, identifierText, type ParameterFile } from './par.js';
import { asText, fixed, scientific, whole, wrapped } from './printf.js';

const HEADING = `${' '.repeat(40)}EXP.FREQ.  -  CALC.FREQ. -   DIFF.  - EXP.ERR.- EST.ERR.-AVG. CALC.FREQ. -  DIFF. - WT.`;

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

const quantaText = (quanta: readonly number[]): string =>
  quanta
    .map((value) => whole(value, 3))
    .join('')
    .padEnd(36);

function badRows(assignments: readonly Assignment[], { pass }: Iteration): string[] {
  return assignments.flatMap(({ shown, frequency, error, isInfrared }, i) => {
    const unit = isInfrared ? MHZ_PER_WAVENUMBER : 1;
    const numbers = `${fixed(frequency / unit, 14, 5)} ${fixed((isInfrared ? -error : error) / unit, 8, 5)}`;
    return pass.lines[i] ? [] : [`Bad Line(${whole(i + 1, 3)}): ${quantaText(shown)} ${numbers}`];
  });
}

/** `previous` gives the estimated errors. */
function lineRows(assignments: readonly Assignment[], { pass }: Iteration, previous: Iteration | undefined): string[] {
  const owners = new Map(
    pass.observations.flatMap((observation) => observation.lines.map((line) => [line, observation])),
  );
  return assignments.flatMap(({ shown, frequency, error, isInfrared }, i) => {
    const quanta = quantaText(shown);
    const [unit, decimals] = isInfrared ? [MHZ_PER_WAVENUMBER, 7] : [1, 5];
    const wide = (value: number): string => fixed(value / unit, 14, decimals);
    const narrow = (value: number, width = 10): string =>
      ` ${fixed(clamp(value / unit, isInfrared ? 9.9999999 : 999.99999), width, decimals)}`;
    const [own, observation] = [pass.lines[i], owners.get(i)];
    const signedError = isInfrared ? -error : error;
    if (!own || !observation) return [];
    const { lines, shares, value, residual, slopes, isUsed, isWidth } = observation;
    const observed = isWidth ? 0 : frequency;
    const estimated = previous && !isWidth ? previous.errorScale * spreadOf(slopes, previous) : 0;
    const row = `${whole(i + 1, 5)}: ${quanta}${wide(observed)}${wide(own.value)}${narrow(isWidth ? own.value : observed - own.value)}${narrow(signedError)}${narrow(estimated, 9)}`;
    const blend = lines.length > 1 ? `${wide(value)}${narrow(residual)} ${fixed(shares[lines.indexOf(i)], 6, 4)}` : '';
    return [...(!isUsed && lines[0] === i ? [' ***** NEXT LINE NOT USED IN FIT'] : []), row + blend];
  });
}

/** `57635.968041( 34)` and the change, with an exponent in steps of three. */
function withError(value: number, error: number, change: number): string {
  const decade = (x: number): number => Math.floor(Math.log10(Math.max(Math.abs(x), 1e-37)));
  const size = Math.max(decade(value), decade(error));
  const digits = error / 10 ** decade(error) < 3.16 ? 2 : 1;
  const last = Math.max(decade(error) - digits, size - 12);
  const exponent = size < -2 || last > 0 ? 3 * Math.trunc((size + (size < 0 ? 0 : 1)) / 3) : 0;
  const decimals = Math.max(0, Math.min(9, exponent - last));
  const [scale, suffix] = [
    10 ** exponent,
    exponent === 0 ? '' : `E${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`,
  ];
  const bracket = whole(Math.min(999, Math.round((error / scale) * 10 ** decimals)), 3);
  return `${fixed(value / scale, 16, decimals)}(${bracket})${suffix.padEnd(4)} ${fixed(change / scale, 12, decimals)}${suffix.padEnd(4)}`;
}

function summaryRows(
  file: ParameterFile,
  assignments: readonly Assignment[],
  iteration: Iteration,
  number: number,
): string[] {
  const { pass, values, errors, step, diagonal, damping, rms, predicted } = iteration;
  const rejected = pass.observations.filter(({ isUsed }) => !isUsed).length;
  const bad = pass.lines.filter((line) => !line).length;
  const [microwave, infrared] = [false, true].map((kind) =>
    averagesOf(iteration, (line) => assignments[line].isInfrared === kind),
  );
  const both = (name: string, key: 'mean' | 'rms'): string =>
    ` MICROWAVE ${name} = ${fixed(microwave[key], 15, 6)} MHz, IR ${name} =${fixed(infrared[key] / MHZ_PER_WAVENUMBER, 15, 5)}`;
  return [
    ...(rejected > 0 ? [`${whole(rejected, 5)} Lines rejected from fit`] : []),
    ...(bad > 0 ? [`${whole(bad, 5)} bad lines`] : []),
    ...(iteration.hasDiverged ? ['Fit Diverging: restore parameters'] : []),
    'NORMALIZED DIAGONAL:',
    ...wrapped(
      diagonal.map((entry, j) => `${whole(j + 1, 5)} ${scientific(entry, 13, 5)}`),
      6,
    ),
    `MARQUARDT PARAMETER = ${Number(damping.toPrecision(6))}, TRUST EXPANSION = 1.00`,
    `${' '.repeat(32)}NEW PARAMETER (EST. ERROR) -- CHANGE THIS ITERATION`,
    ...file.free.map(
      ({ digits, label }, j) =>
        `${whole(j + 1, 4)} ${whole(digits, 13)} ${whole(label.slice(0, 10), 10)} ${withError(values[j], errors[j], step[j])}`,
    ),
    both('AVG', 'mean'),
    both('RMS', 'rms'),
    ` END OF ITERATION ${whole(number, 2)} OLD, NEW RMS ERROR=${fixed(rms, 15, 5)} ${fixed(predicted, 15, 5)}`,
  ];
}

/** `notes` stand between the parameters and the first iteration. */
export function fitText(
  file: ParameterFile,
  assignments: readonly Assignment[],
  iterations: readonly Iteration[],
  notes: readonly string[],
): string {
  const { parameters, free, source } = file;
  const correlation = correlationOf(iterations[iterations.length - 1]);
  const pairs = correlation.flatMap((row, i) =>
    row.flatMap((entry, j) => (i === j ? [] : [whole(i + 1, 3) + whole(j + 1, 3) + fixed(entry, 10, 6)])),
  );
  return asText([
    datedTitle(source),
    `LINES REQUESTED=${whole(Math.abs(file.lineLimit), 5)} NUMBER OF PARAMETERS=${whole(parameters.length, 3)} NUMBER OF ITERATIONS=${whole(Math.abs(file.iterations), 3)}`,
    `  MARQUARDT PARAMETER =${scientific(file.damping, 11, 4)} max (OBS-CALC)/ERROR =${scientific(file.rejection, 10, 4)}`,
    `${' '.repeat(30)}PARAMETERS - A.PRIORI ERROR `,
    ...parameters.map((parameter, i) => {
      const prior = parameter.isTied ? fixed(parameter.ratio, 15, 6) : scientific(priorOf(parameter), 15, 6);
      return `${whole(i + 1, 6)} ${whole(parameter.free + 1, 6)} ${whole(identifierText(parameter), 13)} ${scientific(parameter.value, 21, 13)} ${prior} ${parameter.label.slice(0, 10)}`;
    }),
    `${parameters.length} parameters read, ${free.length} independent parameters`,
    ...notes,
    ...badRows(assignments, iterations[0]),
    ...iterations.flatMap((iteration, i) => [
      HEADING,
      ...lineRows(assignments, iteration, iterations[i - 1]),
      ...summaryRows(file, assignments, iteration, i + 1),
    ]),
    ...wrapped(pairs, 8),
    datedTitle(source),
  ]);
}
