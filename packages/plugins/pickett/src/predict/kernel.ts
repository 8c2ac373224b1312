import { defineKernel } from '@spindrift/core';
import type { Level } from '../levels/level.js';
import { Rotors } from '../levels/rotor.js';
import { compile } from '../model/model.js';
import { Quanta } from '../model/quanta.js';
import { INTENSITY_FACTOR } from '../units.js';
import { listLevels } from './listing.js';
import type { Detail, Part, Request } from './request.js';
import { ceilingOf, Stage } from './stage.js';
import { Transition } from './strengths.js';

const LOWEST_FREQUENCY = 5e-5;
const WEAKEST_LISTED = 1e-7;

interface Tables {
  readonly lines: number[];
  readonly moments: number[];
  readonly mixed: Set<Level>;
}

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

/** The lines between two values of F, which may be the same. */
function addLines(to: Stage, from: Stage, transition: Transition, { lines, mixed }: Tables): void {
  const {
    highest,
    thermal,
    partition,
    cutoffs: [flat, rising],
    strongest,
  } = from.request;
  const weakest = (flat * partition) / (INTENSITY_FACTOR * highest);
  const bound = strongest * (2 * to.space.f + 1);
  for (const ket of from.levels) {
    let hasActed = false;
    const first = firstAbove(to.levels, to === from ? ket.energy : ket.energy - highest);
    for (let i = first; i < to.levels.length && to.levels[i].energy <= ket.energy + highest; i++) {
      const bra = to.levels[i];
      const frequency = Math.abs(bra.energy - ket.energy);
      const { weight } = ket.block;
      if (bra.block.weight !== weight || frequency < LOWEST_FREQUENCY || (hasActed && !transition.reaches(bra)))
        continue;
      const lowerEnergy = Math.min(bra.energy, ket.energy);
      const perStrength =
        (INTENSITY_FACTOR * frequency * weight * Math.exp(-lowerEnergy / thermal) * -Math.expm1(-frequency / thermal)) /
        partition;
      const least = Math.max(weakest, (flat + rising * (frequency / 3e5) ** 2) / perStrength);
      if (least > (hasActed ? transition.total : bound)) continue;
      if (!hasActed) transition.actOn(ket, leastShare(from, ket));
      hasActed = true;
      const strength = transition.strength(bra);
      // What is left of a strength that vanishes by symmetry is rounding.
      if (!(strength >= least) || strength <= 1e-24 * transition.total) continue;
      const [upper, lower, upperStage, lowerStage] =
        bra.energy > ket.energy ? [bra, ket, to, from] : [ket, bra, from, to];
      lines.push(
        frequency,
        to.errorOf(bra, from.spreadOf(ket)),
        Math.log10(perStrength * strength),
        lowerEnergy,
        strength,
        weight * (2 * upperStage.space.f + 1),
      );
      lines.push(...upperStage.quantaOf(upper.label), ...lowerStage.quantaOf(lower.label));
      if (bra.mixing < 0.6) mixed.add(bra);
      if (ket.mixing < 0.6) mixed.add(ket);
    }
  }
}

/** The rows of the `.str` file between two values of F: every item of each pair that is strong enough in all. */
function addMoments(to: Stage, from: Stage, transition: Transition, { moments }: Tables): void {
  const { items } = from.request;
  if (items.length === 0) return;
  for (const [place, ket] of from.levels.entries()) {
    transition.actOn(ket, 0);
    const bras = to.levels
      .slice(to === from ? place + 1 : 0)
      .filter((bra) => bra.block.weight === ket.block.weight && transition.strength(bra) > WEAKEST_LISTED);
    const dipoles = items.map((item) => {
      transition.actOn(ket, 0, item);
      return bras.map((bra) => {
        const size = Math.sqrt(transition.strength(bra));
        const { real, imaginary } = transition;
        return Math.sign(Math.abs(real) > Math.abs(imaginary) ? real : imaginary) * size;
      });
    });
    bras.forEach((bra, i) => {
      const pair = [to.quantaOf(bra.label), from.quantaOf(ket.label)];
      const quanta = (bra.energy >= ket.energy ? pair : pair.reverse()).flat();
      dipoles.forEach((own, item) => moments.push(Math.abs(bra.energy - ket.energy), own[i], item + 1, ...quanta));
    });
  }
}

/** An upper bound on the lowest energy of the rotor. */
function groundOf(rotors: Rotors): number {
  const { families, molecule } = rotors.model;
  const energies = families.flatMap((family) =>
    [0, 1].flatMap((step) => {
      const rotor = rotors.at(family, Math.min(...family.members.map((v) => molecule.states[v].kMin)) + step);
      return rotor.groups.flatMap((group) => Array.from(rotors.solution(rotor, group).values));
    }),
  );
  return Math.min(...energies);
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
    const thermals = [thermal, ...table];
    const sums = thermals.map(() => 0);
    let [lowest, lastSum, mixed] = [Infinity, 0, 0];
    const stageAt = (f: number, before?: Stage): Stage => new Stage(rotors, quanta, request, f, ground, before);
    const ahead = new Map<number, Stage>();
    for (const [done, total] of totals.entries()) {
      rotors.forgetFor(total);
      for (const half of model.halves.filter((own) => total >= own)) {
        const stage = ahead.get(half) ?? stageAt(total - half);
        const { energies, degeneracies } = stage;
        const least = energies.reduce((a, b) => Math.min(a, b), lowest);
        if (least < lowest) lastSum *= Math.exp((least - lowest) / thermal);
        thermals.forEach((kT, t) => {
          let sum = 0;
          for (let i = 0; i < energies.length; i++)
            if (energies[i] - least < 50 * kT) sum += degeneracies[i] * Math.exp((least - energies[i]) / kT);
          sums[t] = sum + (least < lowest ? sums[t] * Math.exp((least - lowest) / kT) : sums[t]);
          if (t === 0 && total === lastF) lastSum += sum;
        });
        lowest = least;
        listLevels(stage, levels, details);
        const next = total < lastF ? stageAt(total - half + 1, stage) : undefined;
        if (next) ahead.set(half, next);
        for (const to of next ? [stage, next] : [stage]) {
          if (stage.levels.length === 0 || to.levels.length === 0) continue;
          const transition = new Transition(rotors, to.space, stage.space);
          addLines(to, stage, transition, tables);
          addMoments(to, stage, transition, tables);
        }
        for (const level of stage.levels) if (tables.mixed.delete(level)) mixed++;
      }
      progress((done + 1) / totals.length);
    }
    const [lines, moments] = [new Float64Array(tables.lines), new Float64Array(tables.moments)];
    return { lines, moments, levels: new Float64Array(levels), details, lowest, sums, lastSum, mixed, cutFrom: rotors.cutFrom };
  },
});
