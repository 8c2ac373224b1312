// Runs spindrift spcat and spfit on each folder of a collection, and compares the files with those of SPCAT and SPFIT there.
// Usage: node tools/compare-pickett.mjs FOLDER [NAME…], where FOLDER/NAME/NAME.cat and so on are the stored files.
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** @typedef {(ours: string, theirs: string) => boolean} Likeness */
/** @typedef {(ours: string[], theirs: string[]) => string[]} Comparison */

const COMMAND = fileURLToPath(new URL('../bin/spindrift.js', import.meta.url));
const NUMBER = /-?\d*\.\d+(?:E[+-]\d+)?/g;
/** @type {(path: string) => string[]} */
const linesOf = (path) =>
  readFileSync(path, 'latin1')
    .split(/\r?\n/)
    .filter((line) => line.trim());

/**
 * Whether two numbers as printed agree to one unit in the last digit, and `more`.
 * @type {(ours: string, theirs: string, more?: number) => boolean}
 */
function agree(ours, theirs, more = 0) {
  const [, decimals = '', exponent = 0] = /\.(\d+)(?:E([+-]\d+))?/.exec(theirs) ?? [];
  const unit = 10 ** (Number(exponent) - decimals.length);
  return ours.length === theirs.length && Math.abs(Number(ours) - Number(theirs)) <= 1.001 * unit + more;
}

/**
 * Fields are [from, to] for text, or with a third entry for a number: its further relative tolerance.
 * @type {(fields: number[][]) => Likeness}
 */
const inColumns = (fields) => (ours, theirs) =>
  ours.length === theirs.length &&
  fields.every(([from, to, relative]) => {
    const [a, b] = [ours.slice(from, to), theirs.slice(from, to)];
    return relative === undefined ? a === b : agree(a, b, relative * Math.abs(Number(b)));
  });

/**
 * Pairs the lines that have the same key, so that any order among equal frequencies passes.
 * @type {(ours: string[], theirs: string[], keyOf: (line: string) => string, isSame: Likeness) => string[]}
 */
function unordered(ours, theirs, keyOf, isSame) {
  /** @type {Map<string, string[]>} */
  const left = new Map();
  for (const line of ours) left.set(keyOf(line), [...(left.get(keyOf(line)) ?? []), line]);
  const faults = theirs.flatMap((line) => {
    const alike = left.get(keyOf(line)) ?? [];
    const at = alike.findIndex((own) => isSame(own, line));
    const [own] = alike.splice(Math.max(at, 0), 1);
    return at >= 0 ? [] : [`expected ${line}\n     got ${own}`];
  });
  return [...faults, ...[...left.values()].flat().map((line) => `   extra ${line}`)];
}

/** @type {(ours: string[], theirs: string[], isSame: Likeness) => string[]} */
function ordered(ours, theirs, isSame) {
  const faults = theirs.flatMap((line, i) =>
    isSame(ours[i] ?? '', line) ? [] : [`expected ${line}\n     got ${ours[i]}`],
  );
  return ours.length === theirs.length ? faults : [`expected ${theirs.length} lines, got ${ours.length}`, ...faults];
}

/**
 * The same text around numbers that end in the same columns.
 * @type {(more: (index: number, numbers: number[]) => number) => Likeness}
 */
const inNumbers = (more) => (ours, theirs) => {
  /** @type {(line: string) => string} */
  const blanked = (line) => line.replace(/ *-?\d*\.\d+(?:E[+-]\d+)?/g, (field) => '#'.repeat(field.length)).trimEnd();
  const [a, b] = [ours, theirs].map((line) => (line.match(NUMBER) ?? []).map((number) => number.padStart(30)));
  return blanked(ours) === blanked(theirs) && b.every((number, i) => agree(a[i], number, more(i, b.map(Number))));
};

/** @type {(line: string) => boolean} */
const isTriangle = (line) => /^([ -][01]\.\d{7})+$/.test(line);

/**
 * The correlation matrix V Vᵀ, since the signs of the columns of V are free.
 * @type {(lines: string[]) => number[]}
 */
function correlations(lines) {
  const entries = lines.filter(isTriangle).join('').match(/.{10}/g)?.map(Number);
  if (!entries) throw new Error('a .var has no correlations');
  const size = Math.floor(Math.sqrt(2 * entries.length));
  const rows = Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => (i <= j ? entries[(j * (j + 1)) / 2 + i] : 0)),
  );
  return rows.flatMap((a) => rows.map((b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0)));
}

/** @type {Record<string, Comparison>} */
const COMPARISONS = {
  cat(ours, theirs) {
    const hasBoth = new Set(theirs.map((line) => Number(line[53]) % 2)).size > 1;
    const falls = ours.filter((line, i) => i > 0 && Number(line.slice(0, 13)) < Number(ours[i - 1].slice(0, 13)));
    const inPlace = inColumns([[0, 13, 1e-11], [13, 21, 2e-3], [21, 29, 0], [29, 31], [31, 41, 0], [41, 53], [54]]);
    // Where states have integer and half-integer F, SPCAT gives some lines of one state the H digit of another.
    /** @type {Likeness} */
    const isSame = (a, b) =>
      inPlace(a, b) && (a[53] === b[53] || (Number(b[53]) % 2 === 0 && Number(a[53]) - Number(b[53]) === 1 && hasBoth));
    return [...unordered(ours, theirs, (line) => line.slice(55), isSame), ...falls.map((line) => `unsorted ${line}`)];
  },
  str(ours, theirs) {
    /** @type {(lines: string[]) => string[]} */
    const unsigned = (lines) =>
      lines.map((line) => line.slice(0, 15) + line.slice(15, 18).replace('-', ' ') + line.slice(18));
    return unordered(
      unsigned(ours),
      unsigned(theirs),
      (line) => line.slice(30),
      inColumns([
        [0, 15, 1e-11],
        [15, 30, 0],
      ]),
    );
  },
  egy: (ours, theirs) =>
    unordered(
      ours,
      theirs,
      (line) => line.slice(58),
      inColumns([
        [11, 29, 0],
        [29, 47, 2e-3],
        [47, 58, 0],
      ]),
    ),
  fit(ours, theirs) {
    /** @type {(line: string) => boolean} */
    const isCompared = (line) =>
      /^ *\d+:|EXP\.FREQ|NOT USED|Bad Line|rejected|NEW PARAM|MICROWAVE|END OF IT|^ +\d+ +\d+ +-?\d+ +\S+E|LINES REQ/.test(
        line,
      );
    /** @type {(lines: string[]) => string[]} */
    const unchanged = (lines) =>
      lines.filter((line) => /^ +\d+ +\d+ .*\d\([ \d]{3}\)/.test(line)).map((line) => line.slice(0, 55));
    return [
      ...ordered(
        ours.filter(isCompared),
        theirs.filter(isCompared),
        inNumbers(() => 0),
      ),
      ...ordered(
        unchanged(ours),
        unchanged(theirs),
        inNumbers(() => 0),
      ),
    ];
  },
  var(ours, theirs) {
    const [a, b] = [ours, theirs].map(correlations);
    const apart = Math.max(...b.map((entry, i) => Math.abs(entry - a[i])));
    /** @type {(lines: string[]) => string[]} */
    const body = (lines) => lines.slice(1).filter((line) => !isTriangle(line));
    // A value to 0.03 of its error, and the error to 0.3 %.
    const isSame = inNumbers((i, numbers) =>
      numbers.length === 2 ? [0.03 * numbers[1] + 1e-14 * Math.abs(numbers[0]), 0.003 * numbers[1]][i] : 0,
    );
    /** @type {Likeness} */
    const isAlike = (a, b) => a.split('/')[1] === b.split('/')[1] && isSame(a.split('/')[0], b.split('/')[0]);
    return [
      ...ordered(body(ours), body(theirs), isAlike),
      ...(apart <= 1e-4 ? [] : [`correlations differ by ${apart}`]),
    ];
  },
};

/**
 * The new `.par` has the values of the stored `.var` and its own priors, and the `.bak` is the old one.
 * @type {(stem: string, stored: string) => string[]}
 */
function checkParameters(stem, stored) {
  /** @type {(path: string, field: number) => number[]} */
  const numbers = (path, field) =>
    linesOf(path)
      .slice(2)
      .flatMap((line) => /^ *-?\d+\.? +(\S+E\S+) +(\S+E[+-]\d+)/i.exec(line)?.[field] ?? [])
      .map(Number);
  /** @type {(a: number[], b: number[]) => boolean} */
  const isEqual = (a, b) => a.length > 0 && a.every((number, i) => number === b[i]);
  return [
    ...(readFileSync(`${stem}.bak`).equals(readFileSync(`${stored}.par`)) ? [] : ['the .bak is not the old .par']),
    ...(isEqual(numbers(`${stem}.var`, 1), numbers(`${stem}.par`, 1))
      ? []
      : ['the values differ from those of the .var']),
    ...(isEqual(numbers(`${stored}.par`, 2), numbers(`${stem}.par`, 2)) ? [] : ['the priors have changed']),
  ];
}

const [folder, ...chosen] = process.argv.slice(2);
const RUNS = {
  spcat: [
    ['var', 'int'],
    ['cat', 'egy', 'str'],
  ],
  spfit: [
    ['par', 'lin'],
    ['fit', 'var'],
  ],
};
const work = (chosen.length > 0 ? chosen : readdirSync(folder)).flatMap((name) =>
  Object.entries(RUNS).flatMap(([command, [inputs, outputs]]) =>
    existsSync(join(folder, name, `${name}.${outputs[0]}`)) ? [{ name, command, inputs, outputs }] : [],
  ),
);
let [passed, failed] = [0, 0];

/** @type {(file: string, faults: string[]) => number} */
function report(file, faults) {
  if (faults.length === 0) return passed++;
  console.log(`${file}: ${faults.length} differences\n${faults.slice(0, 3).join('\n')}`);
  return failed++;
}

/** @type {(run: (typeof work)[number]) => Promise<void>} */
async function compare({ name, command, inputs, outputs }) {
  const scratch = mkdtempSync(join(tmpdir(), 'pickett-'));
  const [stem, stored] = [join(scratch, name), join(folder, name, name)];
  try {
    for (const kind of inputs) writeFileSync(`${stem}.${kind}`, readFileSync(`${stored}.${kind}`));
    await promisify(execFile)(process.execPath, [COMMAND, command, stem, '--workers', '1']);
    for (const kind of outputs.filter((own) => existsSync(`${stored}.${own}`)))
      report(`${name}.${kind}`, COMPARISONS[kind](linesOf(`${stem}.${kind}`), linesOf(`${stored}.${kind}`)));
    if (command === 'spfit') report(`${name}.par`, checkParameters(stem, stored));
  } catch (error) {
    report(`${command} ${name}`, [String(error)]);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

await Promise.all(
  [0, 1].map(async () => {
    for (let run = work.pop(); run; run = work.pop()) await compare(run);
  }),
);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
