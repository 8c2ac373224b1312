/** Variables and examples that several tasks share. */
import { labelled, type Vector } from '@spindrift/core';

export function coordinate<const Name extends string>(name: Name, description: string, unit = '1') {
  return { [name]: { dims: [name], unit, description } } as Record<
    Name,
    { dims: Name[]; unit: string; description: string }
  >;
}

export const STATE = coordinate('state', 'The states, by rising energy');
export const TEMPERATURE = coordinate('temperature', 'The temperature', 'K');
export const FIELD = coordinate('field', 'The applied field', 'T');
export const DIRECTION = coordinate('direction', 'The directions, as they are given');
export const AXIS = coordinate('axis', 'x, y and z');
export const AXES = { ...AXIS, ...coordinate('axis2', 'x, y and z') };
export const PRINCIPAL = coordinate('principal', 'From the smallest g to the largest');

export const XYZ = labelled(['x', 'y', 'z']);
export const RISING_G = labelled(['g1', 'g2', 'g3']);
export const directionLabels = (directions: readonly Vector[]) =>
  labelled(directions.map((vector) => vector.join(' ')));

export const YTTERBIUM = {
  ion: 'Yb3+',
  terms: [
    { kind: 'wybourne' as const, B: { '2,0': '550 cm-1', '4,0': '900 cm-1', '4,3': '700 cm-1', '6,0': '250 cm-1' } },
  ],
};

export const NICKEL = {
  ion: 'Ni2+',
  terms: [
    {
      kind: 'wybourne' as const,
      B: { '2,0': '2500 cm-1', '2,2': '400 cm-1', '4,0': '18000 cm-1', '4,4': '10757 cm-1' },
    },
  ],
};
