/** The levels of one F, as far as a catalogue needs them. */
import { Workspace } from '@spindrift/numerics';
import { zeros } from '../arrays.js';
import { Derivatives } from '../levels/derivatives.js';
import type { Level } from '../levels/level.js';
import { finder, namer } from '../levels/naming.js';
import type { Rotors } from '../levels/rotor.js';
import { clustered, solveBlock, type Clustered } from '../levels/solve.js';
import { spaceOf, type Block, type Space } from '../levels/space.js';
import type { Quanta } from '../model/quanta.js';
import { INTENSITY_FACTOR } from '../units.js';
import type { Request } from './request.js';

/** So many kT above the lowest level, the spin terms change the partition function by less than 1e-6. */
const FAR = 8;
/** Errors need three digits, so in the spin terms they do without products of two shares below this. */
const MINOR_FOR_ERRORS = 3e-3;

/** The energy above which no lower level can give a line that passes the cut-offs. */
export function ceilingOf(
  { strongest, highest, thermal, partition, cutoffs }: Request,
  f: number,
  weight: number,
): number {
  const perCutoff = Math.min((highest * Math.min(1, highest / thermal)) / cutoffs[0], 9e10 / (thermal * cutoffs[1]));
  return thermal * Math.log((INTENSITY_FACTOR * weight * strongest * (2 * f + 3) * perCutoff) / partition);
}

export class Stage {
  readonly space: Space;
  /** The exact levels, by rising energy. */
  readonly levels: Level[] = [];
  /** The energies of all levels, exact or not, with their degeneracies. */
  readonly energies: number[] = [];
  readonly degeneracies: number[] = [];
  /** Those to list. */
  readonly listed: Level[] = [];
  /** The large blocks, until they are solved. */
  readonly clustered: Clustered[] = [];
  /** Whether all levels are wanted, whatever their lines. */
  readonly isWhole: boolean;
  readonly quantaOf: (index: number) => number[];
  readonly derivatives: Derivatives;
  /** By label, for the levels whose errors were asked for. */
  readonly #spreads: (number[] | undefined)[];
  /** The largest Gershgorin radius of the spin terms, in the blocks that were passed over. */
  #radius = 0;
  /** The blocks that are not passed over, and the labels of the levels to list. */
  readonly #near: Block[] = [];
  readonly #labels: ReadonlySet<number>;
  readonly #workspace = new Workspace();

  constructor(
    readonly rotors: Rotors,
    readonly quanta: Quanta,
    readonly request: Request,
    f: number,
    ground: number,
    before?: Stage,
  ) {
    const isFar = before !== undefined && this.#isFar(f, ground, before);
    const space = (this.space = spaceOf(rotors, f, isFar ? [] : undefined));
    if (isFar) this.#radius = before.#radiusAt(f);
    this.#spreads = new Array<number[] | undefined>(space.size).fill(undefined);
    this.quantaOf = namer(quanta, space);
    this.derivatives = new Derivatives(
      space,
      request.spec.values.length,
      request.details > 1 ? undefined : MINOR_FOR_ERRORS,
    );
    const { levels: wanted, items, highest, thermal, method, strongest } = request;
    this.isWhole = wanted === 'all' || items.length > 0 || strongest === Infinity;
    this.#labels = new Set(wanted === 'all' ? [] : wanted.map(finder(quanta, space)));
    const named = new Set([...this.#labels].map((label) => space.blockOf[label]));
    for (const block of space.blocks) {
      const far =
        this.isWhole || named.has(block.index)
          ? undefined
          : this.#energiesAbove(block, Math.max(ceilingOf(request, f, block.weight) + highest, ground + FAR * thermal));
      if (far) for (const energy of far) this.#count(energy, block);
      else this.#near.push(block);
      const parts = far ? undefined : clustered(rotors, space, block, method, this.#workspace);
      if (!parts) continue;
      this.clustered.push(parts);
      // First order leaves out of the partition function a share of about (width/kT)².
      for (const own of parts.clusters)
        own.isWanted = ((own.highest - own.lowest) / thermal) ** 2 * Math.exp((ground - own.lowest) / thermal) > 4e-6;
    }
    if (this.isWhole) this.wantAll();
  }

  get hasDenseBlocks(): boolean {
    return this.#near.length > this.clustered.length;
  }

  /** Every cluster that is low enough to have a line. */
  wantAll(): void {
    const { request, space, isWhole } = this;
    for (const { contracted, clusters } of this.clustered) {
      const below = isWhole ? Infinity : ceilingOf(request, space.f, contracted.block.weight) + request.highest;
      for (const cluster of clusters) cluster.isWanted ||= cluster.lowest <= below;
    }
  }

  #count(energy: number, { weight }: Block): void {
    this.energies.push(energy);
    this.degeneracies.push(weight * (2 * this.space.f + 1));
  }

  /** Fills the lists of levels, once the clusters are screened. */
  solve(): void {
    const { rotors, space, request } = this;
    for (const block of this.#near) {
      const parts = this.clustered.find(({ contracted }) => contracted.block === block);
      if (parts && this.#labels.size === 0 && !parts.clusters.some(({ isWanted }) => isWanted)) {
        for (let b = 0; b < block.functions.length; b++) this.#count(parts.contracted.diagonal[b], block);
        continue;
      }
      for (const level of solveBlock(rotors, space, block, request.method, parts, this.#labels)) {
        this.#count(level.energy, block);
        const { rotor, offset } = space.sheets[space.sheetOf[level.label]];
        if (level.cluster !== undefined || rotor.v[level.label - offset] > request.lastV) continue;
        this.levels.push(level);
        if (request.levels === 'all' || this.#labels.has(level.label)) this.listed.push(level);
      }
    }
    this.levels.sort((a, b) => a.energy - b.energy);
    this.dispose();
  }

  dispose(): void {
    this.clustered.length = 0;
    this.#workspace.dispose();
  }

  /** Spin terms grow no faster than F³, short of a diverging series. */
  #radiusAt(f: number): number {
    return this.#radius * ((f + 1) / (this.space.f + 1)) ** 3;
  }

  /** Whether all levels lie so high that the spin terms need not even be built. */
  #isFar(f: number, ground: number, before: Stage): boolean {
    const { rotors, request } = this;
    if (
      before.#radius === 0 ||
      before.#near.length > 0 ||
      before.space.f < 10 ||
      request.levels === 'all' ||
      request.levels.length + request.items.length > 0
    )
      return false;
    const { blocks } = spaceOf(rotors, f, []);
    return blocks.every(({ weight, segments: [{ sheet, group }] }) => {
      const least = Math.max(ceilingOf(request, f, weight) + request.highest, ground + FAR * request.thermal);
      return Math.min(...rotors.solution(sheet.rotor, group).values) - 10 * before.#radiusAt(f) >= least;
    });
  }

  /** The rotor's energies of a block, if all its levels lie above `least`. */
  #energiesAbove({ segments, functions }: Block, least: number): number[] | undefined {
    if (functions.length === 1 && this.space.bridges[segments[0].sheet.index].length > 0) return undefined;
    const energies: number[] = [];
    for (const { sheet, group } of segments) {
      const own = this.rotors.solution(sheet.rotor, group).values;
      let radius = 0;
      for (const f of group.functions) {
        let sum = 0;
        for (const {
          channel,
          factor,
          coupling: { matrix },
        } of this.space.bridges[sheet.index])
          if (!channel.isRotor)
            for (let e = matrix.start[f]; e < matrix.start[f + 1]; e++) sum += Math.abs(factor * matrix.value[e]);
        radius = Math.max(radius, sum);
      }
      this.#radius = Math.max(this.#radius, radius);
      // The larger the spin terms are, the further up the block must lie for the partition function to do without them.
      if (Math.min(...own) - 10 * radius < least) return undefined;
      energies.push(...own);
    }
    return energies;
  }

  /** The standard error of an energy, or of its difference from that of a level with the spread `other`. */
  errorOf(level: Level, other?: readonly number[]): number {
    const spread = this.spreadOf(level);
    let variance = 0;
    for (let i = 0; i < spread.length; i++) {
      const step = other ? spread[i] - other[i] : spread[i];
      variance += step * step;
    }
    return Math.sqrt(variance);
  }

  /** The change of the energy along each independent direction of the covariance. */
  spreadOf(level: Level): number[] {
    const known = this.#spreads[level.label];
    if (known) return known;
    const { errorRoot, ties } = this.request;
    const spread = (this.#spreads[level.label] = zeros(errorRoot[0].length));
    if (spread.length === 0) return spread;
    const derivatives = this.derivatives.of(level);
    for (let line = 0; line < derivatives.length; line++) {
      const derivative = derivatives[line];
      const row = errorRoot[line];
      if (derivative !== 0) for (let i = ties[line][0]; i < row.length; i++) spread[i] += derivative * row[i];
    }
    return spread;
  }
}
