/** From the numbers of a PHI input to the keys of a job, and where each of them has gone. */
import type { Site } from './hamiltonian.js';
import type { Input } from './input.js';
import { refuse, type Line } from './lines.js';
import { STRAINS, type Values } from './properties.js';

/** The job has `factor` times the number there. */
export interface Place {
  readonly path: string;
  readonly factor: number;
  readonly unit: string;
}

export interface Model {
  readonly system: object;
  /** The keys of `epr-series` that hold properties. */
  readonly epr: object;
  readonly places: ReadonlyMap<string, readonly Place[]>;
  /** The line that each part of the job comes from, by its path. */
  readonly origins: ReadonlyMap<string, Line>;
  /** The first line that makes the molecule anisotropic. */
  readonly anisotropy?: Line;
}

type Written = string | number;

export const written = (value: number, unit: string): Written => (unit === '' ? value : `${value} ${unit}`);

const ENERGY = 'cm-1';
const THREE = [1, 2, 3];

class Writer {
  readonly places = new Map<string, Place[]>();
  readonly origins = new Map<string, Line>();
  readonly terms: object[] = [];
  anisotropy: Line | undefined;
  /** The slots that a fit or a survey moves, each with the number of its section. */
  readonly #moved: Map<string, number>;
  readonly #named = new Map<string, Line>();

  constructor(
    readonly input: Input,
    readonly values: Values,
  ) {
    this.#moved = new Map(
      input.sections.flatMap(({ properties }, p) =>
        properties.flatMap(({ slots }) => slots.map(({ key }) => [key, p] as const)),
      ),
    );
    for (const [key, { line }] of values) {
      const code = Object.keys(STRAINS).find((own) => STRAINS[own] === key.slice(0, 2)) ?? key.slice(0, 2);
      if (code === key.slice(0, 2) || !this.#named.has(code + key.slice(2))) this.#named.set(code + key.slice(2), line);
    }
  }

  /** The indices that follow `start` in the properties that are given or have a strain. */
  under(start: string): { indices: number[]; key: string; line: Line }[] {
    return [...this.#named]
      .filter(([key]) => `${key} `.startsWith(`${start} `))
      .map(([key, line]) => ({
        indices: key
          .slice(start.length + 1)
          .split(' ')
          .map(Number),
        key,
        line,
      }));
  }

  /** It is not zero, or need not stay so. */
  matters(key: string): boolean {
    return (
      Boolean(this.values.get(key)?.value) ||
      this.#moved.has(key) ||
      this.values.has(STRAINS[key.slice(0, 2)] + key.slice(2))
    );
  }

  put(key: string, path: string, unit: string, fallback = 0, factor = 1): Written {
    this.places.set(key, [...(this.places.get(key) ?? []), { path, factor, unit }]);
    const { value = fallback, line } = this.values.get(key) ?? {};
    if (line) this.origins.set(path, line);
    return written(factor * value, unit);
  }

  /** Three principal values, or one if they are alike and stay so. */
  triple(start: string, path: string, unit: string, fallback = 0): Written | Written[] {
    const keys = THREE.map((axis) => `${start} ${axis}`);
    const stateOf = (key: string): string => `${this.values.get(key)?.value ?? fallback} ${this.#moved.get(key)}`;
    const hasStrain = keys.some((key) => this.values.has(STRAINS[key.slice(0, 2)] + key.slice(2)));
    this.places.set(`${start} 4`, [{ path, factor: 1, unit }]);
    if (!hasStrain && new Set(keys.map(stateOf)).size === 1)
      return keys.map((key) => this.put(key, path, unit, fallback))[0];
    if (path.startsWith('system')) this.anisotropy ??= this.under(start)[0].line;
    return keys.map((key, i) => this.put(key, `${path}.${i}`, unit, fallback));
  }

  frame(start: string, path: string, key = 'frame'): object {
    return this.under(start).length > 0
      ? { [key]: THREE.map((angle) => this.put(`${start} ${angle}`, `${path}.${key}.${angle - 1}`, 'deg')) }
      : {};
  }

  term(line: Line, make: (path: string) => object): void {
    const path = `system.terms.${this.terms.length}`;
    this.origins.set(path, line);
    this.terms.push(make(path));
  }
}

function spinOf(writer: Writer, { line, spin, orbital, ion, nucleus }: Site, index: number): object {
  const [site, path] = [index + 1, `system.spins.${index}`];
  const hasG = writer.under(`GF ${site}`).length > 0;
  writer.origins.set(path, line);
  if (nucleus && !hasG) return { name: `site${site}`, type: nucleus };
  return {
    name: `site${site}`,
    ...(ion ? { ion: ion.name } : { type: 'electron', spin }),
    ...(orbital !== (ion?.orbital ?? 0) && { orbital }),
    ...((hasG || !ion) && { g: writer.triple(`GF ${site}`, `${path}.g`, '', ion?.g ?? 2) }),
    ...writer.frame(`RC ${site}`, path, 'gFrame'),
    ...(writer.under(`OR ${site}`).length > 0 && {
      orbitalFactor: writer.put(`OR ${site}`, `${path}.orbitalFactor`, '', ion?.orbitalFactor ?? 1),
    }),
  };
}

function addSiteTerms(writer: Writer, site: number): void {
  const { sites, params } = writer.input;
  const name = `site${site}`;
  const orders = writer.under(`SO ${site}`);
  if (orders.length > 0 && (sites[site - 1].orbital > 0 || orders.some(({ key }) => writer.matters(key))))
    writer.term(orders[0].line, (path) => {
      const length = Math.max(...orders.map(({ indices: [order] }) => order));
      return {
        kind: 'spin-orbit',
        site: name,
        lambda: Array.from({ length }, (_, j) => writer.put(`SO ${site} ${j + 1}`, `${path}.lambda.${j}`, ENERGY)),
      };
    });
  const field = writer.under(`CF ${site}`).filter(({ key }) => writer.matters(key));
  if (field.length === 0) return;
  writer.anisotropy ??= field[0].line;
  writer.term(field[0].line, (path) => ({
    kind: 'crystal-field',
    site: name,
    B: Object.fromEntries(
      field.map(({ indices, key }) => [
        indices.join(),
        writer.put(
          key,
          `${path}.B.${indices.join()}`,
          ENERGY,
          0,
          params.zfs.has(site) && indices.join() === '2,0' ? 1 / 3 : 1,
        ),
      ]),
    ),
    ...(params.switches.NoOEF && { operatorFactors: false }),
    ...(params.cubic.has(site) && { cubic: true }),
    ...writer.frame(`RC ${site}`, path),
  }));
}

function addPairTerms(writer: Writer, pair: string): void {
  const between = pair.split(' ').map((site) => `site${site}`);
  const frame = (path: string): object => writer.frame(`RE ${pair}`, path);
  const exchange = (J: unknown, path: string): object => ({
    kind: 'exchange',
    between,
    J,
    convention: '-2J',
    ...frame(path),
  });
  const first = (code: string, from: number, to: number): Line | undefined =>
    writer
      .under(`${code} ${pair}`)
      .find(({ indices: [part], key }) => part >= from && part <= to && writer.matters(key))?.line;
  const [symmetric, antisymmetric, general] = [first('EX', 1, 4), first('EX', 5, 7), first('IN', 1, 9)];
  if (symmetric) writer.term(symmetric, (path) => exchange(writer.triple(`EX ${pair}`, `${path}.J`, ENERGY), path));
  if (antisymmetric)
    writer.term(antisymmetric, (path) => ({
      kind: 'dzyaloshinskii-moriya',
      between,
      D: THREE.map((axis) => writer.put(`EX ${pair} ${4 + axis}`, `${path}.D.${axis - 1}`, ENERGY, 0, -2)),
      ...frame(path),
    }));
  if (general)
    writer.term(general, (path) =>
      exchange(
        [0, 1, 2].map((i) =>
          THREE.map((j) => writer.put(`IN ${pair} ${3 * i + j}`, `${path}.J.${i}.${j - 1}`, ENERGY)),
        ),
        path,
      ),
    );
  writer.anisotropy ??= antisymmetric ?? general;
}

function sampleOf(writer: Writer): object {
  const { values, input } = writer;
  const { impuritySpin, switches } = input.params;
  const impurity = values.get('IM');
  if (impurity && impuritySpin === undefined)
    refuse(impurity.line, 'needs the spin of the impurity, from a line "IMP 2S fraction" in ****Params');
  return {
    ...(switches.ORedOnlyZeeman && { reduceOnlyZeeman: true }),
    ...(values.has('TI') && { tip: writer.put('TI', 'system.tip', 'cm3/mol') }),
    ...(values.has('ZJ') && { zJ: writer.put('ZJ', 'system.zJ', ENERGY) }),
    ...(impurity && { impurity: { spin: impuritySpin, fraction: writer.put('IM', 'system.impurity.fraction', '') } }),
    ...(writer.matters('DT') && {
      debye: {
        temperature: writer.put('DT', 'system.debye.temperature', 'K'),
        exponent: writer.put('DA', 'system.debye.exponent', '', 3),
      },
    }),
    molarMass: `${input.experiments.mass} g/mol`,
  };
}

function eprOf(writer: Writer): object {
  const { frequencies, harmonics } = writer.input.experiments;
  const bands = frequencies.map((frequency, f) => {
    const path = `experiment.bands.${f}`;
    return {
      frequency: `${frequency} GHz`,
      harmonic: harmonics[harmonics.length === 1 ? 0 : f] ?? 1,
      linewidth: writer.triple(`LW ${f + 1}`, `${path}.linewidth`, 'GHz', 0.27),
      lorentzianShare: writer.put(`VO ${f + 1}`, `${path}.lorentzianShare`, '', 1),
      mosaic: writer.put(`MO ${f + 1}`, `${path}.mosaic`, 'deg'),
    };
  });
  const strained = Object.entries(STRAINS).flatMap(([code, strain]) =>
    [...writer.values.keys()]
      .filter((key) => key.startsWith(strain))
      .flatMap((key) => (writer.places.get(code + key.slice(2)) ?? []).map((place) => ({ key, ...place }))),
  );
  const strains = strained.map(({ key, path, unit, factor }, k) => ({
    path,
    fwhm: writer.put(key, `experiment.strains.${k}.fwhm`, unit, 0, Math.abs(factor)),
  }));
  return { bands, ...(strains.length > 0 && { strains }) };
}

export function modelOf(input: Input, values: Values = input.values): Model {
  const writer = new Writer(input, values);
  const spins = input.sites.map((site, index) => spinOf(writer, site, index));
  for (const index of spins.keys()) addSiteTerms(writer, index + 1);
  for (const pair of new Set(
    ['EX', 'IN'].flatMap((code) => writer.under(code).map(({ indices: [a, b] }) => `${a} ${b}`)),
  ))
    addPairTerms(writer, pair);
  const system = { spins, terms: writer.terms, ...sampleOf(writer) };
  return { system, epr: eprOf(writer), places: writer.places, origins: writer.origins, anisotropy: writer.anisotropy };
}
