/** What symmetric and asymmetric tops share. */
import { ROTATION_VECTOR } from '@spindrift/rotor';
import type { Model } from '../model/model.js';
import { laboratory, scaled, spinVector, sum } from './algebra.js';
import type { Path } from './coupling.js';
import type { Family, Quanta } from './family.js';
import { topHyperfine, topTerm } from './top-terms.js';

export const spinQuanta = ({ n, totals, multiplets }: Path): Quanta => ({
  n,
  j: totals[1],
  component: n - totals[1] + multiplets[0].spin + 1,
});

export const topFamily = (model: Model): Pick<Family, 'term' | 'magneticMoment'> => ({
  term: (state, name, nucleus) =>
    nucleus === undefined ? topTerm(model, model.states[state], name) : topHyperfine(model, name, nucleus),
  magneticMoment:
    ({ gS, gr }, index) =>
    (targets) =>
      sum(scaled(-gS, spinVector(-1)(targets)), scaled(gr, laboratory(ROTATION_VECTOR, index)(targets))),
});
