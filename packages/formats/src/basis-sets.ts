/** Gaussian basis sets as the Basis Set Exchange writes them: NWChem, Gaussian94 and JSON. */
import { JobError, quoted } from '@spindrift/core';
import { z } from 'zod';
import { checked, real } from './structure.js';
import { parseNumber } from './readers/number.js';
import { decodeText } from './text.js';

/** The coefficients refer to normalised primitives. */
export interface Contraction {
  readonly l: number;
  readonly exponents: readonly number[];
  readonly coefficients: readonly number[];
  /** Whether the file says that the shell is Cartesian. */
  readonly isCartesian?: boolean;
}

interface Element {
  readonly symbol: string;
  readonly charge: number;
}

const LETTERS = 'SPDFGHIK';

const jsonSchema = z.looseObject({
  elements: z.record(
    z.string(),
    z.looseObject({
      ecp_potentials: z.unknown().optional(),
      electron_shells: z
        .array(
          z.looseObject({
            function_type: z.string().optional(),
            angular_momentum: z.array(z.int().min(0)).min(1),
            exponents: z.array(real),
            coefficients: z.array(z.array(real)),
          }),
        )
        .default([]),
    }),
  ),
});

function coreRefusal(name: string, { symbol }: Element): JobError {
  return new JobError(
    [],
    `${name}: gives ${symbol} a core potential, which is not supported; use an all-electron basis`,
  );
}

/** Several l take one column each; a single l takes them all. */
function contractionsOf(ls: readonly number[], exponents: number[], columns: number[][], where: string): Contraction[] {
  if (
    exponents.length === 0 ||
    columns.length === 0 ||
    columns.some(({ length }) => length !== exponents.length) ||
    (ls.length > 1 && ls.length !== columns.length)
  )
    throw new JobError([], `${where}: the shell needs an exponent and the same number of coefficients in each row`);
  if (!exponents.every((exponent) => exponent > 1e-8 && exponent < 1e12))
    throw new JobError([], `${where}: an exponent must lie between 1e-8 and 1e12`);
  return columns.map((coefficients, k) => ({ l: ls[k] ?? ls[0], exponents, coefficients }));
}

function fromJson(text: string, name: string, element: Element): Contraction[] {
  let contents: unknown;
  try {
    contents = JSON.parse(text);
  } catch (error) {
    throw new JobError([], `${name}: ${(error as Error).message}`);
  }
  const own = checked(jsonSchema, contents, name).elements[element.charge];
  if (own?.ecp_potentials) throw coreRefusal(name, element);
  return (own?.electron_shells ?? []).flatMap((shell) =>
    contractionsOf(shell.angular_momentum, shell.exponents, shell.coefficients, name).map((contraction) => ({
      ...contraction,
      isCartesian: shell.function_type === 'gto_cartesian',
    })),
  );
}

/** NWChem opens a shell by `Ti S`; Gaussian94 by `S 6 1.00`, below a line `Ti 0`. */
function fromText(text: string, name: string, element: Element): Contraction[] {
  const symbol = element.symbol.toUpperCase();
  const shells: { ls: number[]; rows: number[][]; where: string; count?: number; scale: number }[] = [];
  let [current, open] = ['', undefined as (typeof shells)[number] | undefined];
  text.split('\n').forEach((line, index) => {
    const words = line
      .replace(/[#!].*/, '')
      .trim()
      .toUpperCase()
      .split(/\s+/);
    const [first, second = ''] = words;
    const [numbers, where] = [words.map(parseNumber), `${name}:${index + 1}`];
    if (first === '') return;
    if (!Number.isNaN(numbers[0])) {
      if (open && numbers.some(Number.isNaN))
        throw new JobError([], `${where}: expected numbers, but got ${quoted(line.trim())}`);
      return void open?.rows.push(numbers);
    }
    open = undefined;
    if ((first === symbol && second === 'NELEC') || first === `${symbol}-ECP`) throw coreRefusal(name, element);
    if (words.length === 2 && second === '0') current = first.replace(/^-/, '');
    const isGaussian = words.length >= 3 && numbers[1] > 0;
    const type = (isGaussian ? first : second).replace(/^L$/, 'SP');
    if ((isGaussian ? current : first) !== symbol || !/^[SPDFGHIK]+$/.test(type)) return;
    open = { ls: [...type].map((letter) => LETTERS.indexOf(letter)), rows: [], where, scale: 1 };
    shells.push(isGaussian ? Object.assign(open, { count: numbers[1], scale: numbers[2] || 1 }) : open);
  });
  // On NWChem's BASIS line, or on a line of its own.
  const isCartesian = /^[ \t]*(?:basis\b[^#!\n]*)?\bcartesian\b/im.test(text);
  return shells.flatMap(({ ls, rows, where, count = rows.length, scale }) => {
    if (rows.length !== count) throw new JobError([], `${where}: promises ${count} primitives, but has ${rows.length}`);
    const width = Math.max(1, ...rows.map(({ length }) => length));
    const columns = Array.from({ length: width }, (_, k) => rows.flatMap((row) => row[k] ?? []));
    return contractionsOf(
      ls,
      columns[0].map((exponent) => exponent * scale ** 2),
      columns.slice(1),
      where,
    ).map((contraction) => ({ ...contraction, isCartesian }));
  });
}

/** The contractions of one element. */
export function readBasisSet(bytes: Uint8Array, name: string, element: Element): Contraction[] {
  const text = decodeText(bytes, name);
  const found = (/^\s*\{/.test(text) || /\.json$/i.test(name) ? fromJson : fromText)(text, name, element);
  if (found.length === 0) throw new JobError([], `${name}: has no basis for the element ${element.symbol}`);
  return found;
}
