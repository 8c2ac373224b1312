/** The `.out` file: a report for people. Its table of Q(T) has the layout that scripts take from SPCAT's. */
import type { IntensityFile } from './int.js';
import { datedTitle, identifierText, type ParameterFile } from './par.js';
import { asText, fixed, scientific, whole } from './printf.js';

export interface Report {
  readonly meanings: readonly string[];
  readonly lineCount: number;
  readonly partition: number;
  readonly temperatures: readonly number[];
  readonly table: readonly number[];
  readonly warnings: readonly string[];
}

export function reportText(file: ParameterFile, { source, limits, dipoles }: IntensityFile, report: Report): string {
  const { tag, partition, firstF, lastF, logCutoffs, highest, isInfrared, temperature } = limits;
  return asText([
    datedTitle(source),
    `Tag ${tag}; F from ${firstF} to ${lastF}; up to ${highest} ${isInfrared ? 'cm-1' : 'GHz'}; ${temperature} K; log cut-offs ${logCutoffs.join(' and ')}`,
    '',
    `Parameters, from ${file.source.name}`,
    ...file.parameters.map(
      (parameter, i) =>
        `${whole(identifierText(parameter), 15)} ${scientific(parameter.value, 20, 12)} ${scientific(parameter.error || 0, 10, 3)}  ${parameter.label.padEnd(10)}  ${report.meanings[i]}`,
    ),
    '',
    'Dipoles',
    ...dipoles.map(({ digits, value }) => `${whole(digits, 15)} ${scientific(value, 20, 12)}`),
    '',
    ...report.warnings.map((warning) => `WARNING: ${warning}`),
    `INITIAL Q = ${fixed(partition, 14, 4)}, NEW Q IS RELATIVE TO MIN.EGY. IF THAT IS NEGATIVE; AT ${temperature} K IT IS ${report.partition.toFixed(4)}`,
    ` NUMBER OF LINES = ${whole(report.lineCount, 6)}`,
    'TEMPERATURE - Q(SPIN-ROT.) - log Q(SPIN-ROT.)',
    ...report.table.map(
      (q, i) => ` ${fixed(report.temperatures[i], 10, 3)} ${fixed(q, 14, 4)} ${fixed(Math.log10(q), 9, 4)}`,
    ),
  ]);
}
