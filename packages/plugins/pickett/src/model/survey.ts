/** What the operators do at a few values of N: which have elements, and which phases make them all real. */
import { remembered } from '../arrays.js';
import type { Channel } from './channel.js';
import { factorOf, patternsOf, type Matrix } from './elements.js';
import { parameterCode } from './identifier.js';
import type { Model } from './model.js';
import type { Family } from './molecule.js';
import { Partition } from './partition.js';
import { phaseClass, shellOf, type Shell } from './shell.js';

export interface Survey {
  readonly phases: number[];
  /** The parameter lines that stay imaginary. */
  readonly imaginary: ReadonlySet<number>;
  /** The parameter lines and dipoles that have an element. */
  readonly parameters: ReadonlySet<number>;
  readonly dipoles: ReadonlySet<number>;
}

/** Two values of N high enough for every K and ΔK that the identifiers can ask for. */
function trialLevels({ molecule, identifiers }: Model): number[] {
  const named = identifiers.map((digits) => {
    const { type, ksq, fourier } = parameterCode(digits, molecule);
    return type >= 80 && type < 90 ? 10 * (type - 80) + ksq : molecule.samplesK ? fourier : 0;
  });
  const n = Math.max(...named, ...molecule.states.map(({ kMin }) => kMin)) + 10;
  return [n, n + 1];
}

/** The model's own phases must be zero. */
export function survey(model: Model): Survey {
  const { molecule, families } = model;
  const [parameters, dipoles, imaginary] = [new Set<number>(), new Set<number>(), new Set<number>()];
  const classes = model.phases.length;
  // The two members 2c and 2c + 1 stand for the class c with and without a factor i.
  const colours = new Partition(2 * classes);
  const visit = (channel: Channel, bra: Shell, ket: Shell, known: Map<string, Matrix>): void => {
    for (const { matrix, members } of patternsOf(model, channel, bra, ket, known)) {
      const seen = new Set<number>();
      for (let f = 0; f < ket.size; f++)
        for (let e = matrix.start[f]; e < matrix.start[f + 1]; e++) {
          const g = matrix.bra[e] % bra.size;
          const turn = Number(matrix.bra[e] >= bra.size);
          const a = 2 * phaseClass(ket, f);
          const b = 2 * phaseClass(bra, g);
          const kind = (a + turn) * 2 * classes + b;
          if (seen.has(kind)) continue;
          if (!ket.weights.some((own) => own[f] > 0 && bra.weights.some((other) => other[g] === own[f]))) continue;
          const acting = members.filter((member) => factorOf(member, bra.n, bra.k[g], ket.n, ket.k[f]) !== 0);
          if (acting.length === members.length) seen.add(kind);
          for (const { line } of acting) {
            (channel.isDipole ? dipoles : parameters).add(line);
            if (channel.isDipole) continue;
            if (colours.find(a) === colours.find(b + 1 - turn)) imaginary.add(line);
            else for (const side of [0, 1]) colours.join(a + side, b + (side ^ turn));
          }
        }
    }
  };
  const shells = new Map<string, Shell>();
  const shellAt = (family: Family, n: number): Shell =>
    remembered(shells, `${family.index} ${n}`, () => shellOf(molecule, family, n));
  const known = new Map<string, Map<string, Matrix>>();
  for (const channel of [...model.channels, ...model.dipoleChannels])
    for (const ket of trialLevels(model).flatMap((n) => families.map((family) => shellAt(family, n))))
      for (const family of channel.isRotor ? [ket.family] : families)
        for (let step = 0; step <= channel.reach; step++) {
          const own = remembered(
            known,
            `${ket.family.index} ${ket.n} ${family.index} ${step}`,
            () => new Map<string, Matrix>(),
          );
          visit(channel, shellAt(family, ket.n + step), ket, own);
        }
  return { phases: model.phases.map((_, c) => colours.find(2 * c) & 1), imaginary, parameters, dipoles };
}
