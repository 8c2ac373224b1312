/** Refuses what has no matrix element, by looking for one. Paths are below the molecule. */
import { below, JobError } from '@spindrift/core';
import { fullF, leastF, type Model } from '../model/model.js';
import { axialGroup } from '../model/symmetry.js';
import { membersOf, steps } from './coupling.js';
import { MOST_PRODUCT_STATES } from './multiplets.js';
import { rotorOf, type Rotor } from './rotor.js';
import { diagonalOf, TENSORS, termsOf } from './terms.js';

/** No operator changes K by more than 8. */
const REACH = 5;
const RIGID = /^\d+ (Origin|N2|Nz2|asymmetry)$/;
const passed = new WeakMap<Rotor, Set<string>>();

function checkRings(model: Model): void {
  const rings = membersOf(model, 0).filter(({ count }) => count > 2);
  for (const { spin, count, first } of rings)
    if ((2 * spin + 1) ** count > MOST_PRODUCT_STATES)
      throw new JobError(
        ['nuclei', first],
        `these ${count} equivalent nuclei have ${(2 * spin + 1) ** count} spin states, and may have ${MOST_PRODUCT_STATES}`,
      );
  const second = model.type === 'symmetric-top' && rings.filter(({ count }) => count === axialGroup(model).fold).at(1);
  if (second)
    throw new JobError(['nuclei', second.first], 'only one ring of equivalent nuclei may stand around the axis');
}

function checkNuclei(model: Model, warn: (message: string) => void): void {
  checkRings(model);
  for (const [s, { name, hyperfine }] of model.states.entries()) {
    for (const { first, count } of membersOf(model, s).filter((member) => member.count > 2)) {
      const texts = hyperfine.slice(first, first + count).map((own) => JSON.stringify(own));
      if (texts.some((text) => text !== texts[0]))
        throw new JobError(['states', s, 'hyperfine'], 'three or more equivalent nuclei must share their constants');
    }
    for (const [n, constants] of hyperfine.entries())
      for (const names of TENSORS) {
        const [a, b, c] = diagonalOf(constants, names);
        const size = 1e-3 * Math.hypot(a, b, c);
        if (Math.abs(a + b + c) > size)
          warn(`the trace of ${names.join(', ')} in ${name} is not zero, and is left out`);
        if (model.type === 'symmetric-top' && Math.abs(a - b) > size)
          throw new JobError(
            ['states', s, 'hyperfine', n],
            `the axis of a symmetric top is c, so ${names[0]} must equal ${names[1]}; give ${names[2]} alone`,
          );
      }
  }
}

export function checkModel(model: Model, warn: (message: string) => void): void {
  checkNuclei(model, warn);
  const rotor = rotorOf(model);
  const known = passed.get(rotor) ?? new Set();
  passed.set(rotor, known);
  const shellsOf = (manifold: number): number[] => steps(leastF(model, manifold), fullF(model) + REACH + 0.5);
  const acts = (key: string): boolean => {
    const manifold = rotor.manifoldOf(key);
    return (
      known.has(key) ||
      (shellsOf(manifold).some((f) => rotor.operator(rotor.shell(manifold, f), key).length > 0) && !!known.add(key))
    );
  };
  const pair = ({ bra, ket }: { bra: number; ket: number }): string =>
    `${model.states[bra].name} and ${model.states[ket].name}`;

  for (const [i, entry] of model.perturbations.entries())
    if (!below(['perturbations', i], () => acts(`perturbation ${i}`)))
      throw new JobError(
        ['perturbations', i],
        `the perturbation has no matrix element between ${pair(entry)}; check op against their spins and symmetries`,
      );
  for (const key of termsOf(model).keys()) {
    if (RIGID.test(key) || acts(key)) continue;
    const [state, name, nucleus] = key.split(' ');
    const path = ['states', Number(state), ...(nucleus ? ['hyperfine', Number(nucleus)] : ['constants']), name];
    throw new JobError(
      path,
      `${model.states[Number(state)].name} cannot have ${name}: with its spins and symmetry the term has no matrix element`,
    );
  }
  for (const [i, entry] of model.moments.entries()) {
    if (known.has(`moment ${i}`)) continue;
    const [to, from] = [entry.bra, entry.ket].map((state) => model.states[state].manifold);
    const joins = (f: number): boolean =>
      steps(f - entry.rank, f + entry.rank).some(
        (own) => rotor.tensor(rotor.shell(to, own), rotor.shell(from, f), i).length > 0,
      );
    if (!shellsOf(from).some(joins))
      throw new JobError(
        ['moments', i],
        `the moment has no matrix element between ${pair(entry)}; check its rank and direction against their spins, symmetries and weights`,
      );
    known.add(`moment ${i}`);
  }
}
