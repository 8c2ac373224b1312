/** Molecular geometries in the xyz format: a count, a comment, and a line for each atom, once for each frame. */
import { JobError, quoted, variable, type Reader, type Vector } from '@spindrift/core';
import { parseNumber } from './readers/number.js';
import { decodeText } from './text.js';

export interface XyzAtom {
  /** As written: a symbol in any case, or an atomic number. */
  readonly element: string;
  /** In ångström. */
  readonly position: Vector;
}

function wordsOf(line: string): string[] {
  const words = line.split(/[\s;]+/).filter(Boolean);
  const isListed = words.length < 4 || words[0].endsWith(',');
  return (isListed ? line.split(/[\s,;]+/) : words).map((word) => word.replace(/^"(.*)"$/, '$1')).filter(Boolean);
}

function atomOf(line: string): XyzAtom | undefined {
  const [element, ...rest] = wordsOf(line);
  const [x, y, z] = rest.map(parseNumber);
  return Number.isFinite(x + y + z) ? { element, position: [x, y, z] } : undefined;
}

/** The frames, each with the same number of atoms. */
export function readXyz(bytes: Uint8Array, name: string): XyzAtom[][] {
  const lines = decodeText(bytes, name).split('\n');
  const frames: XyzAtom[][] = [];
  let at = 0;
  const hasMore = (): boolean => {
    while (at < lines.length && (wordsOf(lines[at]).length === 0 || /^\s*#/.test(lines[at]))) at++;
    return at < lines.length;
  };
  const refusal = (reason: string): JobError => new JobError([], `${name}:${at + 1}: ${reason}`);
  while (hasMore()) {
    const [first] = wordsOf(lines[at]);
    if (!/^0*[1-9]\d*$/.test(first) || atomOf(lines[at]))
      throw refusal(`expected the number of atoms of a frame, but got ${quoted(lines[at].trim())}`);
    const [count, atoms] = [Number(first), [] as XyzAtom[]];
    if (frames.length > 0 && count !== frames[0].length)
      throw refusal(`this frame has ${count} atoms, but the first has ${frames[0].length}`);
    for (at += 2; atoms.length < count; at++) {
      if (!hasMore())
        throw new JobError([], `${name}: promises ${count} atoms after its comment line, but has ${atoms.length}`);
      const atom = atomOf(lines[at]);
      if (!atom) throw refusal(`expected an element and three coordinates, but got ${quoted(lines[at].trim())}`);
      atoms.push(atom);
    }
    frames.push(atoms);
  }
  if (frames.length === 0) throw new JobError([], `${name}: is empty`);
  return frames;
}

/** One frame; the frames of a path follow each other. */
export function writeXyz(atoms: readonly XyzAtom[], comment: string): string {
  const rows = atoms.map(
    ({ element, position }) => element.padEnd(2) + position.map((x) => ` ${x.toFixed(10).padStart(16)}`).join(''),
  );
  return `${[atoms.length, comment.replace(/\s+/g, ' '), ...rows].join('\n')}\n`;
}

export const xyz: Reader = {
  name: 'xyz',
  summary: 'A molecular geometry, or several frames of one',
  extensions: ['xyz'],
  read({ bytes, path }) {
    const frames = readXyz(bytes, path);
    const [{ length }, labels] = [frames[0], frames[0].map(({ element }) => element)];
    const values = Float64Array.from(frames.flat().flatMap(({ position }) => position));
    return {
      variables: {
        atom: variable({
          dims: ['atom'],
          shape: [length],
          unit: '1',
          values: Float64Array.from(labels.keys(), (i) => i + 1),
          labels,
        }),
        position: variable({
          dims: ['frame', 'atom', 'axis'],
          shape: [frames.length, length, 3],
          unit: 'angstrom',
          values,
        }),
      },
    };
  },
};
