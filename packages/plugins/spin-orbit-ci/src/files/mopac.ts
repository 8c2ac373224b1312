/** The keywords and the geometry of a MOPAC input, or of the last block of an archive. */
import { cross, dot, JobError, quoted, vectorOf, type Vector } from '@spindrift/core';
import { parseNumber, type XyzAtom } from '@spindrift/formats';
import { fieldsOf } from './fields.js';

export interface MopacInput {
  /** In capitals. */
  readonly keywords: readonly string[];
  readonly atoms: XyzAtom[];
}

interface Row {
  readonly element: string;
  /** x, y and z, or a distance, an angle and a dihedral in degrees. */
  readonly values: Vector;
  /** na, nb and nc, from 1; 0 for none. */
  readonly references: readonly number[];
}

const DUMMY = /^(?:XX?|99)$/i;
const DEGREE = Math.PI / 180;

function rowOf(line: string): Row | undefined {
  const [element = '', ...fields] = fieldsOf(line.replace(/\([^()]*\)/, ' '));
  const numbers = fields.map(parseNumber);
  if (!/^(?:[a-z]{1,2}\d*|\d+)$/i.test(element) || !numbers.every(Number.isFinite)) return undefined;
  if (numbers.length === 3) return { element, values: vectorOf((k) => numbers[k]), references: [] };
  if (numbers.length < 6 || numbers.length > 10) return undefined;
  // An archive ends the line with the atom's charge.
  const references = fields.slice(6, 9).filter((field) => /^\d+$/.test(field));
  return { element, values: vectorOf((k) => numbers[2 * k]), references: references.map(Number) };
}

const from = (a: Vector, b: Vector): Vector => vectorOf((k) => b[k] - a[k]);

function unit(vector: Vector): Vector | undefined {
  const length = Math.sqrt(dot(vector, vector));
  return length > 1e-6 ? vectorOf((k) => vector[k] / length) : undefined;
}

function placeOf({ values, references }: Row, earlier: readonly Vector[], refusal: (why: string) => JobError): Vector {
  const [na = 0, nb = 0, nc = 0] = references;
  if (na === 0) return values;
  const named = [na, nb, nc].filter(Boolean);
  if (named.some((atom) => atom > earlier.length) || new Set(named).size < named.length)
    throw refusal(`its reference atoms ${named.join(', ')} must be different ones that come before it`);
  const [a, [length, angle, dihedral]] = [earlier[na - 1], values];
  if (nb === 0) return [a[0] + length, a[1], a[2]];
  const axis = unit(from(a, earlier[nb - 1]));
  if (!axis) throw refusal(`its reference atoms ${na} and ${nb} coincide`);
  const [sine, cosine] = [Math.sin(angle * DEGREE), Math.cos(angle * DEGREE)];
  const ofPlane = nc ? unit(cross(from(a, earlier[nc - 1]), axis)) : undefined;
  if (nc && !ofPlane && Math.abs(sine) > 1e-6)
    throw refusal(`its reference atoms ${named.join(', ')} lie on a line, and so give no dihedral`);
  // Without nc, the atom lies towards +y.
  const normal = ofPlane ?? unit(cross([0, 1, 0], axis)) ?? ([0, 0, 1] as const);
  const across = cross(axis, normal);
  const [x, y] = [Math.cos(dihedral * DEGREE), Math.sin(dihedral * DEGREE)];
  return vectorOf((k) => a[k] + length * (cosine * axis[k] + sine * (x * across[k] + y * normal[k])));
}

export function readMopac(text: string, file: string): MopacInput {
  const all = text.split('\n').map((line, at) => ({ line, number: at + 1 }));
  const heading = all.filter(({ line }) => line.includes('FINAL GEOMETRY OBTAINED')).at(-1);
  const lines = all.slice(heading?.number ?? 0).filter(({ line }) => !/^\s*\*/.test(line));
  const keywords: string[] = [];
  let [at, borrowed, isContinued] = [0, 0, true];
  while (isContinued && at < lines.length) {
    const words = lines[at++].line
      .toUpperCase()
      .replace(/\s*=\s*/g, '=')
      .split(/\s+/);
    isContinued = words.includes('+') || words.includes('&');
    if (words.includes('&')) borrowed = Math.min(2, borrowed + 1);
    keywords.push(...words.filter((word) => !/^[+&]?$/.test(word)));
  }
  // A line after & may take the place of a title.
  at += 2 - borrowed;
  for (; borrowed > 0 && at < lines.length && !rowOf(lines[at].line); borrowed--) at++;

  const [places, atoms]: [Vector[], XyzAtom[]] = [[], []];
  for (const { line, number } of lines.slice(at)) {
    if (['', '0'].includes(fieldsOf(line)[0] ?? '')) break;
    const refusal = (reason: string): JobError => new JobError([], `${file}:${number}: ${reason}`);
    const row = rowOf(line);
    if (!row)
      throw refusal(`expected "El x y z" or "El a flag b flag c flag na nb nc", but got ${quoted(line.trim())}`);
    const position = placeOf(row, places, refusal);
    places.push(position);
    if (!DUMMY.test(row.element)) atoms.push({ element: row.element, position });
  }
  if (atoms.length === 0) throw new JobError([], `${file}: has no atoms after its keywords and two title lines`);
  return { keywords, atoms };
}
