/** A whole PHI input. */
import { quoted } from '@spindrift/core';
import { readExperiments, type Experiments } from './experiments.js';
import { readHamiltonian, sitesOf, type Assign, type Site } from './hamiltonian.js';
import { blocksOf, counted, numberOf, refuse, sectionsOf, wholeOf, type Blocks, type Line } from './lines.js';
import { readParams, type Params } from './params.js';
import { slotsOf, withSections, type Counts, type Section, type Values } from './properties.js';

/** One value of a table, by the places of its field and temperature. */
export interface Point {
  readonly kind: 'mag' | 'sus' | 'mce' | 'heat';
  readonly field: number;
  readonly temperature: number;
}

export interface Input {
  readonly sites: readonly Site[];
  /** With the first value of each section. */
  readonly values: Values;
  readonly experiments: Experiments;
  readonly params: Params;
  /** Of a fit: a start, or a start between its bounds. Of a survey: from, to, and the number of values. */
  readonly sections: readonly Section[];
  /** What a survey maps, if not the residual. */
  readonly point?: Point;
}

const SURVEYED: Record<string, Point['kind']> = { m: 'mag', s: 'sus', c: 'mce', h: 'heat' };

function readSections(lines: readonly Line[], isFit: boolean, counts: Counts): Section[] {
  const taken = new Set<string>();
  return sectionsOf(lines).map(([line, ...rest]) => {
    const numbers = counted(
      line,
      line.words,
      isFit ? [1, 3] : [3],
      isFit ? 'start" or "lower start upper' : 'from to steps',
    ).map((word) => numberOf(line, word));
    if (!isFit) wholeOf(line, line.words[2], 1, 100_000);
    if (
      isFit &&
      numbers.length === 3 &&
      !(numbers[0] <= numbers[1] && numbers[1] <= numbers[2] && numbers[0] < numbers[2])
    )
      refuse(line, 'expected a lower limit, a start and an upper limit, ascending');
    if (rest.length === 0) refuse(line, 'must be followed by the properties that it sets, such as "EX 1 2 4"');
    const own = new Set<string>();
    const properties = rest.map((property) => {
      if (!/^[a-z]/.test(property.words[0])) refuse(property, 'expected a property; a line ---- must end each section');
      const slots = slotsOf(property, property.words, counts);
      if (slots.some(({ key }) => taken.has(key))) refuse(property, 'an earlier section sets this property too');
      for (const { key } of slots) own.add(key);
      return { line: property, slots };
    });
    for (const key of own) taken.add(key);
    return { line, numbers, properties };
  });
}

function pointOf(line: Line, experiments: Experiments): Point | undefined {
  if (line.words[0].startsWith('resi')) return undefined;
  const [, letter, ...places] = /^([msch])\((\d+),(\d+)\)$/.exec(line.text.toLowerCase().replace(/\s/g, '')) ?? [];
  if (!letter) refuse(line, `expected Residual, M(i,j), S(i,j), C(i,j) or H(i,j), but got ${quoted(line.text)}`);
  const kind = SURVEYED[letter];
  const sizes = [experiments[kind].series.length, experiments[kind].sweep.points];
  const [field, temperature] = places.map((word, k) => wholeOf(line, word, 1, sizes[kind === 'mag' ? 1 - k : k]) - 1);
  return { kind, field, temperature };
}

function readStudy(
  blocks: Blocks,
  { mode }: Params,
  experiments: Experiments,
  counts: Counts,
): Pick<Input, 'sections' | 'point'> {
  if (mode.name !== 'fit' && mode.name !== 'sur') return { sections: [] };
  const name = mode.name === 'fit' ? 'Fit' : 'Survey';
  const [first, ...lines] = blocks[name]?.lines ?? [];
  if (lines.length === 0) refuse(mode.line, `needs a block ****${name} with at least one parameter`);
  if (name === 'Fit' && !/^(simp|powe)/.test(first.words[0]))
    refuse(first, `expected Simplex or Powell, but got ${quoted(first.text)}`);
  const sections = readSections(lines, name === 'Fit', counts);
  if (sections.length === 0) refuse(first, 'must be followed by at least one parameter');
  return { point: name === 'Survey' ? pointOf(first, experiments) : undefined, sections };
}

export function readInput(text: string, file: string): Input {
  const blocks = blocksOf(text, file);
  const sites = sitesOf(blocks);
  const { experiments, assignAll } = readExperiments(blocks);
  const counts = { sites: sites.length, frequencies: experiments.frequencies.length };
  const values = new Map<string, { value: number; line: Line }>();
  const assign: Assign = (line, property, value) => {
    for (const { key, factor } of slotsOf(line, property.map(String), counts))
      values.set(key, { value: factor * value, line });
  };
  readHamiltonian(blocks, assign);
  assignAll(assign);
  const params = readParams(blocks.Params?.lines, file, counts, experiments, assign);
  const study = readStudy(blocks, params, experiments, counts);
  // An order of λ that is varied leaves the ion's others as they are.
  for (const [i, { ion, line }] of sites.entries()) {
    const isNamed = ({ key }: { key: string }): boolean =>
      key.startsWith(`SO ${i + 1} `) || key.startsWith(`SS ${i + 1} `);
    if (
      !values.has(`SO ${i + 1} 1`) &&
      study.sections.some(({ properties }) => properties.some(({ slots }) => slots.some(isNamed)))
    )
      ion?.lambda.forEach((value, order) => assign(line, ['SO', i + 1, order + 1], value));
  }
  const starts = study.sections.map(
    ({ numbers }) => numbers[params.mode.name === 'fit' && numbers.length === 3 ? 1 : 0],
  );
  return { sites, values: withSections(values, study.sections, starts), experiments, params, ...study };
}
