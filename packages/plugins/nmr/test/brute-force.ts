// The definitions, followed to the letter: dense superoperators, every scan, and a sum over positions in the tube.
import { isotope, kronecker } from '@spindrift/core';
import {
  complexMatrix,
  embeddedLinearAlgebra as algebra,
  gaussLegendre,
  identityMatrix,
  matrixExponential,
} from '@spindrift/numerics';

const number = (text) => parseFloat(text ?? '0');
const radians = (phase = 'x') => (({ x: 0, y: 90, '-x': 180, '-y': 270 })[phase] ?? number(phase)) * (Math.PI / 180);
const gammaOf = (type) => (isotope(type).g * 5.0507837393e-27 * 2 * Math.PI) / 6.62607015e-34;
const times = (a, b) => algebra.multiply(a, b);

function filled(rows, columns, entry) {
  const matrix = complexMatrix(rows, columns);
  for (let i = 0; i < rows * columns; i++) matrix.data.set(entry(Math.floor(i / columns), i % columns), 2 * i);
  return matrix;
}

/** Of [matrix, re, im] */
function sum(terms) {
  const { rows, columns } = terms[0][0];
  const result = complexMatrix(rows, columns);
  for (const [{ data }, re, im = 0] of terms)
    for (let i = 0; i < data.length; i += 2) {
      result.data[i] += re * data[i] - im * data[i + 1];
      result.data[i + 1] += re * data[i + 1] + im * data[i];
    }
  return result;
}
const entry = ({ data, columns }, i, j) => [data[2 * (i * columns + j)], data[2 * (i * columns + j) + 1]];

function spinOperators(spins) {
  return spins.map((_, site) =>
    [0, 1, 2].map((axis) =>
      spins
        .map(({ type }, other) => {
          const s = isotope(type).spin;
          return filled(2 * s + 1, 2 * s + 1, (i, j) => {
            if (other !== site || axis === 2) return [i !== j ? 0 : other === site ? s - i : 1, 0];
            const size = Math.abs(i - j) === 1 ? Math.sqrt(s * (s + 1) - (s - i) * (s - j)) / 2 : 0;
            return axis === 0 ? [size, 0] : [0, (i - j) * size];
          });
        })
        .reduce((all, one) => kronecker(all, one)),
    ),
  );
}

/** Times are in ms, gradients in mT/m, frequencies in Hz, and the tube is 15 mm long. Gives [re, im] for each point. */
export function bruteForce(
  { spins, terms, exchange = [] },
  { sequence, acquire },
  { t1 = 0, turn = 0, sign = 1, nodes = 1 },
) {
  const I = spinOperators(spins);
  const n = I[0][0].rows;
  const [one, size] = [identityMatrix(n, true), n * n];
  const commutator = (a) =>
    sum([
      [kronecker(a, one), 1],
      [
        kronecker(
          one,
          filled(n, n, (i, j) => entry(a, j, i)),
        ),
        -1,
      ],
    ]);
  const total = (axis, weight) => sum(spins.map(({ type }, i) => [I[i][axis], weight(type)]));
  const along = (types, phase) =>
    sum(
      [0, 1].map((axis) => [
        total(axis, (type) => Number([types].flat().includes(type))),
        axis ? Math.sin(phase) : Math.cos(phase),
      ]),
    );
  const zeeman = total(2, gammaOf);
  const equilibrium = complexMatrix(
    size,
    1,
    zeeman.data.map((value) => value / gammaOf('1H')),
  );
  const relaxation = sum([
    ...spins.flatMap(({ t1, t2 }, i) =>
      I[i].map((operator, axis) => [
        times(commutator(operator), commutator(operator)),
        !t1 ? 0 : 1e3 * (axis < 2 ? 0.5 / number(t1) : 1 / number(t2) - 0.5 / number(t1)),
      ]),
    ),
    ...exchange.flatMap(({ swap: [a, b], rate }) => {
      const swap = sum([[one, 0.5], ...[0, 1, 2].map((axis) => [times(I[a][axis], I[b][axis]), 2])]);
      return [
        [identityMatrix(size, true), number(rate)],
        [kronecker(swap, swap), -number(rate)],
      ];
    }),
  ]);
  const recovery = times(relaxation, equilibrium);
  const known = new Map();
  const exponential = (key, make) =>
    known.get(String(key)) ?? known.set(String(key), matrixExponential(make(), algebra)).get(String(key));
  const extended = (matrix, column) =>
    filled(size + 1, size + 1, (i, j) =>
      i === size ? [0, 0] : j < size ? entry(matrix, i, j) : column ? entry(column, i, 0) : [0, 0],
    );
  const evolution = (time, { decouple = [], pulse = [] }, field = 0, amplitude = 0, phase = 0) =>
    exponential([time, decouple, '/', pulse, field, amplitude, phase], () => {
      const couplings = terms.flatMap(({ between: [a, b], J }) => {
        const [first, second] = [spins[a].type, spins[b].type];
        const axes = first === second ? [0, 1, 2] : decouple.includes(first) === decouple.includes(second) ? [2] : [];
        return axes.map((axis) => [times(I[a][axis], I[b][axis]), 2 * Math.PI * number(J)]);
      });
      const h = sum([
        ...spins.map(({ offset }, i) => [I[i][2], 2 * Math.PI * number(offset)]),
        ...couplings,
        [zeeman, field],
        [along(pulse, phase), amplitude],
      ]);
      return sum([
        [
          extended(
            sum([
              [commutator(h), 0, -1],
              [relaxation, -1],
            ]),
            recovery,
          ),
          time,
        ],
      ]);
    });

  const apply = (rho, step, scan, z) => {
    const [duration, field] = [
      1e-3 * number(step.duration ?? step.delay),
      1e-3 * number(step.gradient) * z * (step.alternate ? sign : 1),
    ];
    if (step.steps)
      return Array.from({ length: step.repeat }, () => step.steps)
        .flat()
        .reduce((state, inner) => apply(state, inner, scan, z), rho);
    if (step.select) {
      const [[type, kept]] = Object.entries(step.select);
      const orders = commutator(total(2, (other) => Number(other === type)));
      return filled(size + 1, 1, (i) =>
        i === size || kept.includes(entry(orders, i, i)[0] + 0) ? entry(rho, i, 0) : [0, 0],
      );
    }
    if (!step.pulse) return times(evolution(step.evolve ? step.evolve * t1 : duration, step, field), rho);
    const phases = [step.phase].flat();
    const phase = radians(phases[scan % phases.length]) + (step.quadrature ? turn : 0);
    if (!duration)
      return times(
        exponential(['ideal', step.pulse, step.flip, phase], () =>
          extended(sum([[commutator(along(step.pulse, phase)), 0, -radians(step.flip)]])),
        ),
        rho,
      );
    const { amplitude = [1], phase: added = ['x'] } = step.shape ?? {};
    const area = Math.hypot(
      ...[Math.cos, Math.sin].map((part) =>
        amplitude.reduce((all, height, i) => all + height * part(radians(added[i])), 0),
      ),
    );
    const dt = duration / amplitude.length;
    return amplitude.reduce(
      (state, height, i) =>
        times(
          evolution(dt, step, field, (height * radians(step.flip)) / (area * dt), phase + radians(added[i])),
          state,
        ),
      rho,
    );
  };

  const [rule, scans, receiver] = [gaussLegendre(nodes), 4, [acquire.phase].flat()];
  let rho = sum(
    rule.nodes.flatMap((node, j) =>
      Array.from({ length: scans }, (_, scan) => {
        const start = filled(size + 1, 1, (i) => (i < size ? entry(equilibrium, i, 0) : [1, 0]));
        const [weight, phase] = [rule.weights[j] / 2 / scans, radians(receiver[scan % receiver.length])];
        return [
          sequence.reduce((state, step) => apply(state, step, scan, 0.0075 * node), start),
          weight * Math.cos(phase),
          -weight * Math.sin(phase),
        ];
      }),
    ),
  );
  const raising = sum([
    [along(acquire.channel, 0), 4 / n],
    [along(acquire.channel, Math.PI / 2), 0, 4 / n],
  ]);
  const detector = filled(1, size + 1, (_, j) => (j < size ? entry(raising, j % n, Math.floor(j / n)) : [0, 0]));
  return Array.from({ length: acquire.points }, (_, point) => {
    if (point > 0) rho = times(evolution(1 / number(acquire.width), acquire), rho);
    return entry(times(detector, rho), 0, 0);
  });
}
