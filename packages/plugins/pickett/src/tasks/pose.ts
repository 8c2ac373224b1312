/** From the job's files to a checked model. */
import { JobError, type PrepareContext } from '@spindrift/core';
import { z } from 'zod';
import type { IntensityFile } from '../files/int.js';
import { identifierText, type ParameterFile } from '../files/par.js';
import { place, readSource, refusal, sourceOf, type Source } from '../files/source.js';
import { dipoleCode, isConstant, parameterCode, VoidOperator } from '../model/identifier.js';
import { compile, type Spec } from '../model/model.js';
import { describeParameter } from '../model/names.js';
import { survey } from '../model/survey.js';
import { couplingCaveat, dipoleCaveat, moleculeCaveats, parameterCaveat } from '../model/caveats.js';
import { MHZ_PER_WAVENUMBER } from '../units.js';

type Kind = 'par' | 'var' | 'lin' | 'int';
const file = (kind: Kind): z.ZodOptional<z.ZodString> =>
  z.string().min(1).optional().describe(`The path of the .${kind} file, in place of that of files; or its text`);

export const systemSchema = z.strictObject({
  files: z.string().min(1).optional().describe('The path of the input files, without their endings'),
  par: file('par'),
  var: file('var'),
  lin: file('lin'),
  int: file('int'),
});

export const sharedOptions = {
  lenient: z
    .boolean()
    .default(false)
    .describe('Warn of a parameter or dipole that has no matrix element, rather than refuse it'),
  method: z.enum(['auto', 'dense']).default('auto').describe('dense solves every block whole, as SPCAT does'),
};

export async function openFile(
  system: z.output<typeof systemSchema>,
  kind: Kind,
  context: PrepareContext,
): Promise<Source> {
  const own = system[kind];
  if (own?.includes('\n')) return sourceOf(`system.${kind}`, ['system', kind], own);
  if (own !== undefined) return readSource(own, ['system', kind], context);
  if (system.files === undefined)
    throw new JobError(['system'], `needs files, the path of the inputs without their endings, or ${kind}`);
  return readSource(`${system.files}.${kind}`, ['system', 'files'], context);
}

/** Each parameter line as a name and an operator. */
export function meaningsOf({ parameters, molecule, optionLines }: ParameterFile): string[] {
  const reduction = /^\s*s/i.test(optionLines[0]) ? 'S' : 'A';
  return parameters.map(({ digits }) => describeParameter(digits, molecule, reduction));
}

export function specOf(
  file: ParameterFile,
  intensities: IntensityFile | undefined,
  isLenient: boolean,
  warn: (message: string) => void,
): Spec {
  const { molecule, parameters } = file;
  const dipoles = intensities?.dipoles ?? [];
  const spec: Spec = {
    molecule,
    identifiers: parameters.map(({ digits }) => digits),
    values: parameters.map(({ value }) => value),
    unit: intensities?.limits.isInfrared ? MHZ_PER_WAVENUMBER : 1,
    dipoles: dipoles.map(({ digits }) => digits),
    moments: dipoles.map(({ value }) => value),
    phases: Array.from({ length: 4 * molecule.states.length }, () => 0),
  };
  const where = (isDipole: boolean, line: number): [Source, number, string] =>
    isDipole && intensities
      ? [intensities.source, dipoles[line].row, `dipole ${dipoles[line].digits}`]
      : [file.source, parameters[line].row, `parameter ${identifierText(parameters[line])}`];
  const note = (isDipole: boolean, line: number, reason: string | undefined): void => {
    const [source, row, name] = where(isDipole, line);
    if (reason) warn(`${place(source, row)}: ${name} ${reason}`);
  };
  const dropped = new Set<string>();
  const drop = (isDipole: boolean, line: number, reason: string): void => {
    const [source, row, name] = where(isDipole, line);
    if (dropped.has(`${isDipole} ${line}`)) return;
    if (!isLenient) throw refusal(source, row, `${name} ${reason}; remove it, or set options.lenient`);
    note(isDipole, line, `${reason}; it has no effect`);
    dropped.add(`${isDipole} ${line}`);
  };
  const model = compile(spec, ({ isDipole, line, error }) => {
    const [source, row, name] = where(isDipole, line);
    if (error instanceof VoidOperator) drop(isDipole, line, error.message);
    else throw refusal(source, row, `${name} ${error.message}`);
  });
  const found = survey(model);
  for (const caveat of [...file.caveats, ...moleculeCaveats(molecule)]) warn(`${file.source.name}: ${caveat}`);
  const EMPTY = 'has no matrix element, given the range of K, the spins and the weights of its states';
  spec.identifiers.forEach((digits, line) => {
    const code = parameterCode(digits, molecule);
    if (!found.parameters.has(line) && !isConstant(code)) drop(false, line, EMPTY);
    else note(false, line, parameterCaveat(code, molecule));
    if (found.imaginary.has(line))
      note(
        false,
        line,
        'cannot be made real together with the others. The complex Hamiltonian is solved; SPCAT would drop operators',
      );
  });
  spec.dipoles.forEach((digits, line) => {
    if (found.dipoles.has(line)) note(true, line, dipoleCaveat(dipoleCode(digits, molecule)));
    else drop(true, line, EMPTY);
  });
  const coupling = couplingCaveat(
    spec.identifiers.map((digits) => parameterCode(digits, molecule)),
    spec.dipoles.map((digits) => dipoleCode(digits, molecule)),
  );
  if (coupling) warn(`${intensities?.source.name}: ${coupling}`);
  return { ...spec, phases: found.phases };
}

export function warnOfCut(cutFrom: number, warn: (message: string) => void): void {
  if (cutFrom < Infinity)
    warn(
      `from N = ${cutFrom} on, the diagonal turns round with K, as in a diverging series: the higher K are cut off and keep their diagonal energies. Lower KNMAX, or choose another DIAG`,
    );
}
