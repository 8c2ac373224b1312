/** What the operators do at a few values of N: which have elements, and which phases make them all real. */
import { elementsOf } from './elements.js';
import { parameterCode } from './identifier.js';
import type { Model } from './model.js';
import { Partition } from './partition.js';
import { phaseClass, shellOf } from './shell.js';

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
  for (const channel of [...model.channels, ...model.dipoleChannels])
    for (const ket of trialLevels(model).flatMap((n) => families.map((family) => shellOf(molecule, family, n))))
      for (const family of channel.isRotor ? [ket.family] : families)
        for (let step = 0; step <= channel.reach; step++) {
          const bra = step === 0 && family === ket.family ? ket : shellOf(molecule, family, ket.n + step);
          const { start, bra: to, line } = elementsOf(model, channel, bra, ket);
          for (let f = 0; f < ket.size; f++)
            for (let e = start[f]; e < start[f + 1]; e++) {
              const [g, turn] = [to[e] % bra.size, Number(to[e] >= bra.size)];
              if (!ket.weights.some((own) => own[f] > 0 && bra.weights.some((other) => other[g] === own[f]))) continue;
              (channel.isDipole ? dipoles : parameters).add(line[e]);
              if (channel.isDipole) continue;
              const [a, b] = [2 * phaseClass(ket, f), 2 * phaseClass(bra, g)];
              if (colours.find(a) === colours.find(b + 1 - turn)) imaginary.add(line[e]);
              else for (const side of [0, 1]) colours.join(a + side, b + (side ^ turn));
            }
        }
  return { phases: model.phases.map((_, c) => colours.find(2 * c) & 1), imaginary, parameters, dipoles };
}
