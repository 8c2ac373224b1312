import type { Channel } from './channel.js';
import { addDipole } from './dipoles.js';
import { dipoleCode, parameterCode, UnknownOperator, VoidOperator } from './identifier.js';
import { familiesOf, type Family, type Molecule } from './molecule.js';
import { constantsOf } from './series.js';
import { addTerm } from './terms.js';

/** A molecule with its constants, as plain data for a unit of work. */
export interface Spec {
  readonly molecule: Molecule;
  /** The digits of each parameter line, and its value in the file's unit. */
  readonly identifiers: readonly string[];
  readonly values: readonly number[];
  /** That unit in MHz. */
  readonly unit: number;
  readonly dipoles: readonly string[];
  readonly moments: readonly number[];
  /** The power of i on the Wang functions, by their `phaseClass`. */
  readonly phases: readonly number[];
}

export interface Model extends Spec {
  readonly families: readonly Family[];
  /** The values of ⌈F⌉ − F among them. */
  readonly halves: readonly number[];
  readonly channels: readonly Channel[];
  readonly dipoleChannels: readonly Channel[];
}

export interface Fault {
  readonly isDipole: boolean;
  readonly line: number;
  readonly error: VoidOperator | UnknownOperator;
}

/** A line whose operator cannot be made is left out, and told to `onFault`. */
export function compile(spec: Spec, onFault?: (fault: Fault) => void): Model {
  const { molecule } = spec;
  const attempt = <T>(isDipole: boolean, line: number, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof VoidOperator || error instanceof UnknownOperator)) throw error;
      onFault?.({ isDipole, line, error });
      return undefined;
    }
  };
  const codes = spec.identifiers.map((digits, line) => attempt(false, line, () => parameterCode(digits, molecule)));
  const constants = constantsOf(codes, spec.values);
  const [channels, dipoles] = [new Map<string, Channel>(), new Map<string, Channel>()];
  codes.forEach(
    (code, line) => code && attempt(false, line, () => addTerm(channels, line, code, spec.unit, molecule, constants)),
  );
  spec.dipoles.forEach((digits, line) =>
    attempt(true, line, () => addDipole(dipoles, line, dipoleCode(digits, molecule), molecule, constants)),
  );
  const families = familiesOf(molecule);
  return {
    ...spec,
    families,
    halves: [...new Set(families.map(({ half }) => half))],
    channels: [...channels.values()],
    dipoleChannels: [...dipoles.values()],
  };
}
