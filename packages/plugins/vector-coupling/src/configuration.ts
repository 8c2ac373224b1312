import { JobError, quoted } from '@spindrift/core';

export interface Shell {
  readonly n: number;
  readonly l: number;
  readonly electrons: number;
}

const LETTERS = 'spdf';
const HIGHEST_N = 20;
const CORES = [
  ['He', '1s2'],
  ['Ne', '2s2 2p6'],
  ['Ar', '3s2 3p6'],
  ['Kr', '3d10 4s2 4p6'],
  ['Xe', '4d10 5s2 5p6'],
  ['Rn', '4f14 5d10 6s2 6p6'],
];

export const nameOf = ({ n, l }: Shell): string => `${n}${LETTERS[l]}`;
export const isOpen = ({ l, electrons }: Shell): boolean => electrons < 4 * l + 2;
function shellOf(word: string): Shell {
  const [, n, letter, count] = /^(\d+)([spdf])\^?(\d*)$/.exec(word) ?? [];
  if (!letter) throw new JobError([], `${quoted(word)} is not a shell; write one as 3d5, with a letter from s to f`);
  const shell = { n: Number(n), l: LETTERS.indexOf(letter), electrons: Number(count || 1) };
  if (shell.n <= shell.l || shell.n > HIGHEST_N)
    throw new JobError(
      [],
      `the shell ${word} is impossible; for ${letter}, n runs from ${shell.l + 1} to ${HIGHEST_N}`,
    );
  if (shell.electrons > 4 * shell.l + 2)
    throw new JobError(
      [],
      `the shell ${word} is overfull; a ${letter} shell holds at most ${4 * shell.l + 2} electrons`,
    );
  return shell;
}

function coreOf(word: string): Shell[] {
  const last = CORES.findIndex(([name]) => word === `[${name}]`);
  if (last < 0)
    throw new JobError([], `${quoted(word)} is not a core; those are ${CORES.map(([name]) => `[${name}]`).join(', ')}`);
  const shells = CORES.slice(0, last + 1).flatMap(([, own]) => own.split(' ').map(shellOf));
  return shells.sort((a, b) => a.n - b.n || a.l - b.l);
}

/** Its shells as written, without empty ones. */
export function configurationOf(text: string): Shell[] {
  const words = text
    .replace(/[⁰¹²³⁴-⁹]+/g, '$& ')
    .normalize('NFKC')
    .replace(']', '] ')
    .trim()
    .split(/[\s.]+/);
  const shells = words.flatMap((word) => (word.startsWith('[') ? coreOf(word) : [shellOf(word)]));
  const twice = shells.map(nameOf).find((name, index, names) => names.indexOf(name) < index);
  if (twice) throw new JobError([], `names the shell ${twice} twice`);
  if (shells.every(({ electrons }) => electrons === 0)) throw new JobError([], 'has no electron');
  return shells.filter(({ electrons }) => electrons > 0);
}
