/** The expert mode of HPhi (Kawamura et al. 2017), for spins 1/2. In its files 0 is up. */
import { JobError, quoted } from '@spindrift/core';
import { complex } from '@spindrift/numerics';
import { parseNumber } from '../readers/number.js';
import { checkSites, MOST_SITES, type HamiltonianFile } from './file.js';
import { ketBra, SpinSum, SX, SY, SZ, type Factor } from './spin-sum.js';

interface Line {
  readonly where: string;
  readonly words: readonly string[];
}

const HEADER_LINES = 5;

/** For the rows (i j v): the factors of S_x S_x, S_y S_y, S_z S_z and 1. */
const PAIR_TERMS: Record<string, readonly number[]> = {
  Exchange: [2, 2, 0, 0],
  PairLift: [2, -2, 0, 0],
  Ising: [0, 0, 1, 0],
  Hund: [0, 0, -2, -0.5],
  CoulombInter: [0, 0, 0, 1],
};

function linesOf(text: string, name: string): Line[] {
  return text
    .split('\n')
    .map((line, index) => ({ where: `${name}:${index + 1}`, words: line.trim().split(/\s+/) }))
    .filter(({ words: [first] }) => first !== '' && !first.startsWith('#'));
}

function valueOf(lines: readonly Line[], keyword: string): string | undefined {
  return lines.find(({ words }) => words[0].toLowerCase() === keyword.toLowerCase())?.words[1];
}

function numbersOf({ where, words }: Line, count: number): number[] {
  const numbers = words.map(parseNumber);
  if (numbers.length !== count || !numbers.every(Number.isFinite))
    throw new JobError([], `${where}: expected ${count} numbers, but got ${quoted(words.join(' '))}`);
  return numbers;
}

/** The rows below the header, whose second line counts them. */
function rowsOf(lines: readonly Line[], name: string): Line[] {
  const [promised, rows] = [parseNumber(lines[1]?.words[1] ?? ''), lines.slice(HEADER_LINES)];
  if (Number.isNaN(promised))
    throw new JobError([], `${name}: needs five header lines, the second with the number of rows`);
  if (rows.length !== promised) throw new JobError([], `${name}: promises ${promised} rows, but has ${rows.length}`);
  return rows;
}

/** From the numbers (i σ i τ). */
function factorOf([i, to, j, from]: readonly number[], count: number, where: string): Factor {
  checkSites([i, j], count, where);
  if (i !== j) throw new JobError([], `${where}: moves an electron from site ${j} to ${i}, which a spin model cannot`);
  if ([to, from].some((state) => state !== 0 && state !== 1))
    throw new JobError([], `${where}: the states of a spin 1/2 are 0 and 1`);
  return [i, ketBra(to, from)];
}

/** `readBeside` gives the name and the text of a file that the list names. */
export async function readHphi(
  text: string,
  name: string,
  readBeside: (file: string) => Promise<{ name: string; text: string }>,
): Promise<HamiltonianFile> {
  const list = linesOf(text, name);
  const open = async (keyword: string): Promise<{ name: string; lines: Line[] } | undefined> => {
    const given = valueOf(list, keyword);
    const file = given === undefined ? undefined : await readBeside(given);
    return file && { name: file.name, lines: linesOf(file.text, file.name) };
  };
  const rows = async (keyword: string): Promise<Line[]> => {
    const file = await open(keyword);
    return file ? rowsOf(file.lines, file.name) : [];
  };

  const parameters = await open('ModPara');
  if (!parameters) throw new JobError([], `${name}: has no line ModPara; give the namelist.def of HPhi's expert mode`);
  const count = parseNumber(valueOf(parameters.lines, 'Nsite') ?? '');
  if (!(Number.isInteger(count) && count > 0 && count <= MOST_SITES))
    throw new JobError([], `${parameters.name}: needs Nsite, from 1 to ${MOST_SITES}`);
  const calculation = await open('CalcMod');
  const model = calculation && (valueOf(calculation.lines, 'CalcModel') ?? '0');
  if (calculation && model !== '1' && model !== '4')
    throw new JobError([], `${calculation.name}: CalcModel ${model} is no spin model; only 1 and 4 are supported`);
  for (const line of (await open('LocSpin'))?.lines.slice(HEADER_LINES) ?? []) {
    const [site, twice] = numbersOf(line, 2);
    if (twice !== 1)
      throw new JobError(
        [],
        `${line.where}: site ${site} has 2s = ${twice}; only spins 1/2 are read from HPhi's files`,
      );
  }

  const sum = new SpinSum();
  for (const line of await rows('Trans')) {
    const numbers = numbersOf(line, 6);
    sum.add('Trans', complex(-numbers[4], -numbers[5]), [factorOf(numbers, count, line.where)]);
  }
  for (const line of await rows('InterAll')) {
    const numbers = numbersOf(line, 10);
    const factors = [0, 4].map((first) => factorOf(numbers.slice(first), count, line.where));
    sum.add('InterAll', complex(numbers[8], numbers[9]), factors);
  }
  for (const [kind, parts] of Object.entries(PAIR_TERMS)) {
    for (const line of await rows(kind)) {
      const [i, j, value] = numbersOf(line, 3);
      checkSites([i, j], count, line.where);
      [SX, SY, SZ].forEach((operator, axis) =>
        sum.add(kind, complex(parts[axis] * value), [
          [i, operator],
          [j, operator],
        ]),
      );
      sum.add(kind, complex(parts[3] * value), []);
    }
  }
  const twiceM = model === '4' ? undefined : valueOf(parameters.lines, '2Sz');
  if (twiceM !== undefined && !Number.isInteger(parseNumber(twiceM)))
    throw new JobError([], `${parameters.name}: 2Sz must be a whole number, but is ${quoted(twiceM)}`);
  return { sites: count, couplings: sum.couplings(name), sector: { m: twiceM ? parseNumber(twiceM) / 2 : undefined } };
}
