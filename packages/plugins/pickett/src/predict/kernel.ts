import { defineKernel } from '@spindrift/core';
import type { Level } from '../levels/level.js';
import { Rotors } from '../levels/rotor.js';
import { compile } from '../model/model.js';
import { Quanta } from '../model/quanta.js';
import { INTENSITY_FACTOR } from '../units.js';
import { listLevels } from './listing.js';
import type { Detail, Part, Request } from './request.js';
import { screen } from './screen.js';
import { ceilingOf, Stage } from './stage.js';
import { signedSize, Transition } from './strengths.js';

const LOWEST_FREQUENCY = 5e-5;
const WEAKEST_LISTED = 1e-7;

interface Tables {
  readonly lines: number[];
  readonly moments: number[];
  /** The levels of the lines with a `mixing` below 0.6, by `keyOf`. */
  readonly mixed: Set<string>;
}

const keyOf = ({ space }: Stage, { label }: Level): string => `${space.f} ${label}`;

/** The first of the sorted levels whose energy is at least `least`. */
function firstAbove(levels: readonly Level[], least: number): number {
  let [low, high] = [0, levels.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (levels[middle].energy < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Smaller shares change the amplitude of the weakest line that can pass by less than 1e-6 each. */
function leastShare({ request, space }: Stage, { energy, block }: Level): number {
  const margin = ceilingOf(request, space.f, block.weight) - (energy - request.highest);
  return 1e-6 * Math.exp(-Math.max(0, margin) / (2 * request.thermal));
}

function pushPair(rows: number[], bra: readonly number[], ket: readonly number[], isRising: boolean): void {
  for (const value of isRising ? bra : ket) rows.push(value);
  for (const value of isRising ? ket : bra) rows.push(value);
}

/** The lines between two values of F, which may be the same. */
function addLines(to: Stage, from: Stage, { lines, mixed }: Tables): void {
  const { highest, thermal, partition, cutoffs, strongest } = from.request;
  const [flat, rising] = cutoffs;
  const transition = new Transition(from.rotors, to.space, from.space);
  const weakest = (flat * partition) / (INTENSITY_FACTOR * highest);
  const bound = strongest * (2 * to.space.f + 1);
  const bras = to.levels;
  const populations = bras.map(({ energy }) => Math.exp(-energy / thermal));
  const addFrom = (ket: Level): void => {
    const { weight } = ket.block;
    const population = Math.exp(-ket.energy / thermal);
    let hasActed = false;
    let i = firstAbove(bras, to === from ? ket.energy : ket.energy - highest);
    for (; i < bras.length && bras[i].energy <= ket.energy + highest; i++) {
      const bra = bras[i];
      const frequency = Math.abs(bra.energy - ket.energy);
      if (bra.block.weight !== weight || frequency < LOWEST_FREQUENCY || (hasActed && !transition.reaches(bra)))
        continue;
      const ratio = frequency / thermal;
      const excess =
        ratio > 1e-4
          ? Math.abs(population - populations[i])
          : Math.max(population, populations[i]) * ratio * (1 - ratio / 2 + (ratio * ratio) / 6);
      const perStrength = (INTENSITY_FACTOR * frequency * weight * excess) / partition;
      const least = Math.max(weakest, (flat + (rising * frequency * frequency) / 9e10) / perStrength);
      if (least > (hasActed ? transition.total : bound)) continue;
      if (!hasActed) transition.actOn(ket, leastShare(from, ket));
      hasActed = true;
      const strength = transition.strength(bra);
      // What is left of a strength that vanishes by symmetry is rounding.
      if (!(strength >= least) || strength <= 1e-24 * transition.total) continue;
      const isRising = bra.energy > ket.energy;
      lines.push(
        frequency,
        to.errorOf(bra, from.spreadOf(ket)),
        Math.log10(perStrength * strength),
        Math.min(bra.energy, ket.energy),
        strength,
        weight * (2 * (isRising ? to : from).space.f + 1),
      );
      pushPair(lines, to.quantaOf(bra.label), from.quantaOf(ket.label), isRising);
      if (bra.mixing < 0.6) mixed.add(keyOf(to, bra));
      if (ket.mixing < 0.6) mixed.add(keyOf(from, ket));
    }
  };
  from.levels.forEach(addFrom);
}

/** The rows of the `.str` file between two values of F: every item of each pair that is strong enough in all. */
function addMoments(to: Stage, from: Stage, { moments }: Tables): void {
  const { rotors, request } = from;
  if (request.items.length === 0) return;
  const whole = new Transition(rotors, to.space, from.space);
  const items = request.items.map((values) => new Transition(rotors, to.space, from.space, values));
  for (const [place, ket] of from.levels.entries()) {
    for (const transition of [whole, ...items]) transition.actOn(ket, 0);
    for (const bra of to.levels.slice(to === from ? place + 1 : 0)) {
      if (bra.block.weight !== ket.block.weight || !(whole.strength(bra) > WEAKEST_LISTED)) continue;
      items.forEach((item, i) => {
        item.strength(bra);
        moments.push(Math.abs(bra.energy - ket.energy), signedSize(item.real, item.imaginary), i + 1);
        pushPair(moments, to.quantaOf(bra.label), from.quantaOf(ket.label), bra.energy >= ket.energy);
      });
    }
  }
}

/** An upper bound on the lowest energy of the rotor. */
function groundOf(rotors: Rotors): number {
  const { families, molecule } = rotors.model;
  const energies = families.flatMap((family) =>
    [0, 1].flatMap((step) => {
      const rotor = rotors.at(family, Math.min(...family.members.map((v) => molecule.states[v].kMin)) + step);
      return rotor.groups.flatMap((group) => rotors.solution(rotor, group).values);
    }),
  );
  return Math.min(...energies);
}

/** Σ g·exp(−(E − lowest)/kT) for several kT, with the lowest energy so far as the origin. */
class PartitionSums {
  lowest = Infinity;
  readonly sums: number[];
  /** The share of the job's last F in the first sum. */
  lastSum = 0;

  constructor(readonly thermals: readonly number[]) {
    this.sums = thermals.map(() => 0);
  }

  add({ energies, degeneracies }: Stage, isLast: boolean): void {
    const least = energies.reduce((a, b) => Math.min(a, b), this.lowest);
    this.thermals.forEach((kT, t) => {
      const shift = least < this.lowest ? Math.exp((least - this.lowest) / kT) : 1;
      let sum = 0;
      for (let i = 0; i < energies.length; i++)
        if (energies[i] - least < 50 * kT) sum += degeneracies[i] * Math.exp((least - energies[i]) / kT);
      this.sums[t] = shift * this.sums[t] + sum;
      if (t === 0) this.lastSum = shift * this.lastSum + (isLast ? sum : 0);
    });
    this.lowest = least;
  }
}

function addPairs(to: Stage, from: Stage, tables: Tables): void {
  if (from.levels.length === 0 || to.levels.length === 0) return;
  addLines(to, from, tables);
  addMoments(to, from, tables);
}

/** The levels of some values of F, and the lines from them to the same and the next F. */
export const catalogue = defineKernel({
  cpu(request: Request, { linearAlgebra, progress }): Part {
    const { totals, lastF, thermal, table } = request;
    const model = compile(request.spec);
    const rotors = new Rotors(model, linearAlgebra);
    const quanta = new Quanta(model.molecule);
    const ground = groundOf(rotors);
    const tables: Tables = { lines: [], moments: [], mixed: new Set() };
    const [levels, details]: [number[], Detail[][]] = [[], []];
    const partition = new PartitionSums([thermal, ...table]);
    // By ⌈F⌉ − F: a stage is screened against the next before it is solved, and then joined to the one before.
    const [behind, ahead] = [new Map<number, Stage>(), new Map<number, Stage>()];
    const stageAt = (total: number, half: number): Stage => {
      const stage = new Stage(rotors, quanta, request, total - half, ground, ahead.get(half));
      ahead.set(half, stage);
      return stage;
    };
    let stage: Stage | undefined;
    try {
      for (const [done, total] of totals.entries()) {
        rotors.forgetFor(total);
        for (const half of model.halves.filter((own) => total >= own)) {
          stage = ahead.get(half) ?? stageAt(total, half);
          const [before, next] = [behind.get(half), total < lastF ? stageAt(total + 1, half) : undefined];
          screen(stage, stage);
          if (next) screen(next, stage);
          stage.solve();
          behind.set(half, stage);
          partition.add(stage, total === lastF);
          listLevels(stage, levels, details);
          if (before) addPairs(stage, before, tables);
          addPairs(stage, stage, tables);
          if (!next || done < totals.length - 1) continue;
          next.solve();
          addPairs(next, stage, tables);
          for (const level of next.levels) tables.mixed.delete(keyOf(next, level));
        }
        progress((done + 1) / totals.length);
      }
    } finally {
      for (const own of [stage, ...ahead.values()]) own?.dispose();
    }
    const { lowest, sums, lastSum } = partition;
    const [lines, moments] = [new Float64Array(tables.lines), new Float64Array(tables.moments)];
    return {
      lines,
      moments,
      levels: new Float64Array(levels),
      details,
      lowest,
      sums,
      lastSum,
      mixed: tables.mixed.size,
      cutFrom: rotors.cutFrom,
    };
  },
});
