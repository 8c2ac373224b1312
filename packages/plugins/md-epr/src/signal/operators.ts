import { couplingMatrix, type CouplingForm, type Tensor, type Vector } from '@spindrift/core';

const unit = (axis: number): Vector => [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
const PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

/** I_x, I_y, I_z, their squares, and the anticommutators xy, xz and yz, as [row][column][re, im][operator]. */
export function nuclearOperators(states: number): Float64Array {
  const forms: CouplingForm[] = [
    ...[0, 1, 2].map((axis) => ({ form: 'linear', sites: [0], vector: unit(axis) }) as const),
    ...PAIRS.map(([i, j]) => {
      const row = (k: number): Vector => unit(k === i ? j : k === j ? i : -1);
      const tensor: Tensor = [row(0), row(1), row(2)];
      return { form: 'quadratic', sites: [0], tensor } as const;
    }),
  ];
  const matrices = forms.map((form) => couplingMatrix(form, [(states - 1) / 2], [0, 0, 0]).data);
  return Float64Array.from({ length: 18 * states * states }, (_, at) => matrices[at % 9][Math.floor(at / 9)]);
}
