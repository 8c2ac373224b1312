import { defineKernel } from '@spindrift/core';
import { withWorkspace } from '@spindrift/numerics';
import { Derivatives } from '../levels/derivatives.js';
import { finder } from '../levels/naming.js';
import { Rotors } from '../levels/rotor.js';
import { clustered, solveBlock, type Method } from '../levels/solve.js';
import { spaceOf } from '../levels/space.js';
import { compile, type Spec } from '../model/model.js';
import { totalSpin } from '../model/molecule.js';
import { Quanta } from '../model/quanta.js';

export interface Query {
  readonly spec: Spec;
  /** The quanta of the levels, by rising F. */
  readonly levels: readonly (readonly number[])[];
  readonly method: Method;
}

export interface Term {
  readonly energy: number;
  readonly mixing: number;
  /** How many levels of its block lie lower. */
  readonly rank: number;
  /** By parameter line. */
  readonly derivatives: readonly number[];
}

/** The levels that some lines name; null for quanta that name none. */
export const terms = defineKernel({
  cpu(
    { spec, levels: wanted, method }: Query,
    { linearAlgebra, progress },
  ): { terms: (Term | null)[]; cutFrom: number } {
    const model = compile(spec);
    const rotors = new Rotors(model, linearAlgebra);
    const quanta = new Quanta(spec.molecule);
    const byTotal = new Map<number, number[]>();
    wanted.forEach((own, i) => {
      const f = quanta.totalOf(own) - (totalSpin(spec.molecule.states[quanta.stateOf(own)]?.spins ?? []) % 1);
      if (f >= 0 && !byTotal.get(f)?.push(i)) byTotal.set(f, [i]);
    });
    const found: (Term | null)[] = wanted.map(() => null);
    for (const [f, indices] of byTotal) {
      rotors.forgetFor(f);
      const space = spaceOf(rotors, f);
      const find = finder(quanta, space);
      const derivatives = new Derivatives(space, spec.values.length);
      const labels = indices.map((i) => find(wanted[i]));
      const demanded = new Set(labels);
      for (const block of new Set(
        labels.filter((label) => label >= 0).map((label) => space.blocks[space.blockOf[label]]),
      ))
        withWorkspace((workspace) =>
          solveBlock(rotors, space, block, method, clustered(rotors, space, block, method, workspace), demanded),
        )
          .sort((a, b) => a.energy - b.energy)
          .forEach((level, rank) => {
            if (!demanded.has(level.label)) return;
            const term = {
              energy: level.energy,
              mixing: level.mixing,
              rank,
              derivatives: Array.from(derivatives.of(level)),
            };
            labels.forEach((label, j) => label === level.label && (found[indices[j]] = term));
          });
      progress(indices[0] / wanted.length);
    }
    return { terms: found, cutFrom: rotors.cutFrom };
  },
});
