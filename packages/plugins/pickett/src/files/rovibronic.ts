/** A model as the `system` of a `rovibronic` job. */
import { TOP_CONSTANTS } from '@spindrift/rotor';
import { dipoleCode, parameterCode } from '../model/identifier.js';
import type { Spec } from '../model/model.js';
import { weightOf } from '../model/molecule.js';

/** YAML, if the model is a prolate asymmetric top without spins, in states that do not interact. */
export function rovibronicSystem({ molecule, identifiers, values, unit, dipoles, moments }: Spec): string | undefined {
  const { states, isOblate, isSymmetric } = molecule;
  const [first] = states;
  const isPlain = states.every(
    ({ spins, axis, l, weights }) =>
      spins.length + l === 0 && axis <= 3 && axis === first.axis && String(weights) === String(first.weights),
  );
  if (isOblate || isSymmetric || !isPlain) return undefined;
  const terms = identifiers.map((digits) => parameterCode(digits, molecule));
  const reduction = terms.some(({ type }) => type > 4) ? 'S' : 'A';
  const constants = states.map((): Record<string, number> => ({}));
  for (const [line, { type, ksq, nsq, ns, i1, i2, fourier, euler, v1, v2, isEvery }] of terms.entries()) {
    const known = TOP_CONSTANTS.find(
      (row) => row.code === 100 * type + 10 * ksq + nsq && (row.reduction ?? reduction) === reduction,
    );
    if (!known || ns + i1 + i2 + fourier + euler > 0 || v1 !== v2) return undefined;
    for (const own of isEvery ? constants : constants.slice(v1, v1 + 1))
      own[known.name] = (own[known.name] ?? 0) + values[line] * unit * known.factor;
  }
  const codes = dipoles.map((digits) => dipoleCode(digits, molecule));
  if (codes.some(({ type, spin, symmetry, isEvery }) => type + spin > 0 || symmetry === 0 || isEvery)) return undefined;
  const [ee, eo, oe, oo] = [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 0],
  ].map(([k, odd]) => weightOf(first, false, k, odd, 0));
  const quantities = (own: Record<string, number>): string =>
    Object.entries(own)
      .map(([name, value]) => `${name}: ${value} MHz`)
      .join(', ');
  return [
    'system:',
    '  type: asymmetric-top',
    `  reduction: ${reduction}`,
    `  weights: { ee: ${ee}, eo: ${eo}, oe: ${oe}, oo: ${oo} }`,
    '  states:',
    ...constants.map((own, v) => `    - { name: v${v}, constants: { ${quantities(own)} } }`),
    '  moments:',
    ...codes.map(
      ({ v1, v2, symmetry }, i) =>
        `    - { bra: v${v1}, ket: v${v2}, axis: ${' abc'[symmetry]}, strength: ${moments[i]} D }`,
    ),
    '',
  ].join('\n');
}
