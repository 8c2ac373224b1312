/** The cell, symmetry operations and sites of a CIF file. Lengths are in Å. */
import { JobError, quoted, vectorOf, type Tensor, type Vector } from '@spindrift/core';
import { parseNumber } from '../readers/number.js';
import { decodeText } from '../text.js';
import { blocksOf, type Items } from './items.js';

export interface CrystalSite {
  readonly label: string;
  readonly element: string;
  readonly oxidation?: number;
  readonly occupancy: number;
  readonly fractional: Vector;
}

export interface Crystal {
  /** The rows a, b and c, with x along a, and y in the plane of a and b. */
  readonly cell: Tensor;
  /** For each new coordinate: its factors on x, y and z, and a shift. */
  readonly operations: readonly (readonly (readonly number[])[])[];
  readonly sites: readonly CrystalSite[];
}

function refuse(reason: string): never {
  throw new JobError([], reason);
}

/** Without its standard uncertainty, as in `0.33180(4)`. */
function numberAt(items: Items, tag: string, row = 0, otherwise?: number): number {
  const text = items.get(tag)?.[row];
  if (text === undefined) return otherwise ?? refuse(`a value of ${tag} is missing`);
  const value = parseNumber(text.replace(/\(\d+\)$/, ''));
  return Number.isFinite(value) ? value : refuse(`${tag}: ${quoted(text)} is not a number`);
}

function cellOf(items: Items): Tensor {
  const [a, b, c] = ['a', 'b', 'c'].map((axis) => numberAt(items, `_cell_length_${axis}`));
  const [alpha, beta, gamma] = ['alpha', 'beta', 'gamma'].map((angle) =>
    Math.sin(((90 - numberAt(items, `_cell_angle_${angle}`, 0, 90)) * Math.PI) / 180),
  );
  const sine = Math.sqrt(1 - gamma ** 2);
  const y = (alpha - beta * gamma) / sine;
  const z = Math.sqrt(1 - beta ** 2 - y ** 2);
  if (!(Math.min(a, b * sine, c * z) > 0.1)) refuse('its lengths and angles make no cell');
  return [
    [a, 0, 0],
    [b * gamma, b * sine, 0],
    [c * beta, c * y, c * z],
  ];
}

/** `-x+1/2, 1/2+y, x-y` */
function operationOf(text: string): number[][] {
  const wrong = (): never => refuse(`${quoted(text)} is not a symmetry operation such as "-x+1/2,y,z"`);
  const parts = text.toLowerCase().replace(/\s/g, '').replace(/[−–]/g, '-').split(',');
  if (parts.length !== 3 || text.length > 200) wrong();
  return parts.map((part) => {
    const row = [0, 0, 0, 0];
    for (const term of part.split(/(?=[+-])/)) {
      const match = /^([+-]?)(?:([\d.]+)(?:\/([1-9]\d*))?\*?)?([xyz]?)$/.exec(term) ?? wrong();
      const [, sign, above, below, axis] = match as (string | undefined)[];
      if (!above && !axis) wrong();
      row[axis ? 'xyz'.indexOf(axis) : 3] += Number(`${sign}${above ?? 1}`) / Number(below ?? 1);
    }
    return row.every(Number.isFinite) ? row : wrong();
  });
}

function operationsOf(items: Items): number[][][] {
  const listed = items.get('_space_group_symop_operation_xyz') ?? items.get('_symmetry_equiv_pos_as_xyz');
  if (listed?.length) return listed.map((text) => operationOf(text ?? '?'));
  for (const [tag, [group]] of items)
    if (/space_group_(name|it_number)|int_tables_number/.test(tag) && group && !/^\s*p?\s*1\s*$/i.test(group))
      refuse(`names the space group ${quoted(group)}, but does not list its operations; save it with them, or in P1`);
  return [operationOf('x,y,z')];
}

/** Of `Nd3+`, `Nd+3` or `F-`. */
function chargeIn(symbol: string): number | undefined {
  const match = /^[a-z]+(?:([\d.]*)([+-])|([+-])([\d.]+))$/i.exec(symbol.replace('−', '-'));
  if (!match) return /^[a-z]+0$/i.test(symbol) ? 0 : undefined;
  return Number(match[2] ? match[2] + (match[1] || 1) : match[3] + match[4]);
}

function sitesOf(items: Items): CrystalSite[] {
  const elementOf = (symbol: string): string => /^[A-Za-z][a-z]?/.exec(symbol)?.[0] ?? symbol;
  const types = items.get('_atom_type_symbol') ?? [];
  return (items.get('_atom_site_fract_x') ?? []).map((_, row) => {
    const own = items.get('_atom_site_type_symbol')?.[row];
    const label = items.get('_atom_site_label')?.[row] ?? own ?? refuse('a value of _atom_site_label is missing');
    const element = /^[a-z]{1,2}/i.exec(own ?? '')?.[0] ?? elementOf(label);
    const alike = [...types.keys()].filter((i) => elementOf(types[i] ?? '') === element);
    const exact = types.indexOf(own ?? label);
    const type = exact >= 0 ? exact : alike.length === 1 && chargeIn(own ?? '') === undefined ? alike[0] : -1;
    const listed = numberAt(items, '_atom_type_oxidation_number', type, NaN);
    return {
      label,
      element: element[0].toUpperCase() + element.slice(1).toLowerCase(),
      oxidation: Number.isNaN(listed) ? chargeIn(types[type] ?? own ?? label) : listed,
      occupancy: numberAt(items, '_atom_site_occupancy', row, 1),
      fractional: vectorOf((i) => numberAt(items, `_atom_site_fract_${'xyz'[i]}`, row)),
    };
  });
}

/** The first block that has sites. */
export function readCif(bytes: Uint8Array, name: string): Crystal {
  const items = blocksOf(decodeText(bytes, name), name).find((block) => block.get('_atom_site_fract_x')?.length);
  try {
    if (!items) refuse('has no sites (_atom_site_fract_x)');
    return { cell: cellOf(items), operations: operationsOf(items), sites: sitesOf(items) };
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${name}: ${error.reason}`) : error;
  }
}
