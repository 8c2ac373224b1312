/** H = H_z + H_y + H_x for spins 1/2 with diagonal tensors. Each is diagonal once every site is turned to its axis. */
import { forEachPair, modulationAt, spinHalfParts } from '@spindrift/quench';
import type { Hamiltonian } from '../hamiltonian.js';
import type { GateMachine, State } from '../machine.js';
import type { Splitting } from './formulas.js';
import { LayerBuilder, type BitEnergies, type Turn } from './layers.js';

/** F and F† with exp(−iτH_a) = F·exp(−iτH_a→z)·F†, for a = x and y, without their 1/√2. */
// prettier-ignore
const FRAMES: readonly (readonly [Turn, Turn] | undefined)[] = [
  [Float64Array.of(1, 0, -1, 0, 1, 0, 1, 0), Float64Array.of(1, 0, 1, 0, -1, 0, 1, 0)],
  [Float64Array.of(1, 0, 0, 1, 0, 1, 1, 0), Float64Array.of(1, 0, 0, -1, 0, -1, 1, 0)],
];

/** Why the splitting does not apply, if so. */
export function obstacleToXyz({ space, parts }: Hamiltonian): string | undefined {
  if (space.spins.some((spin) => spin > 0.5)) return 'a spin is above 1/2';
  for (const { sites, matrix } of parts.flatMap(({ terms }) => terms)) {
    if (sites.length > 2) return `a term acts on ${sites.length} sites`;
    if (sites.length === 1) continue;
    // J_x S_x S_x + J_y S_y S_y + J_z S_z S_z is real, and has the shape of an X.
    const { data } = matrix;
    const [z, across, flip] = [data[0], data[6], data[12]];
    const diagonal = [z, 0, 0, across, 0, -z, flip, 0, 0, flip, -z, 0, across, 0, 0, z];
    const allowed = 1e-13 * Math.max(...data.map(Math.abs));
    if (data.some((value, k) => Math.abs(value - (k % 2 === 0 ? diagonal[k / 2] : 0)) > allowed))
      return `the tensor between sites ${sites.join(' and ')} is not diagonal`;
  }
  return undefined;
}

interface Axis {
  readonly axis: number;
  /** Otherwise it has only fields, and is applied directly. */
  readonly isCoupled: boolean;
  /** For each part. */
  readonly energies: readonly BitEnergies[];
}

/** With S = 1/2 − b on every site. Axes without terms are left out, but never all. */
function axesOf({ parts, model, damping }: Hamiltonian): { axes: Axis[]; pairs: (readonly number[])[] } {
  const sites = model.spins.length;
  const coupled = parts.flatMap(({ terms }) => terms.map((term) => term.sites).filter(({ length }) => length === 2));
  const pairs = [...new Map(coupled.map((pair) => [pair.join(), pair])).values()];
  const places = new Map(pairs.map(([i, j], k) => [i * sites + j, k]));
  const halves = spinHalfParts(model);
  const axes = [2, 1, 0].map((axis): Axis => {
    const energies = halves.map((part) => {
      const singles = Float64Array.from(model.spins, (_, site) => -part.fields[3 * site + axis]);
      const own = {
        constant: -singles.reduce((sum, h) => sum + h) / 2,
        singles,
        pairs: new Float64Array(pairs.length),
      };
      if (axis === 2) own.constant += part.constant;
      forEachPair(part, model.lattice, (i, j, tensor) => {
        const place = places.get(Math.min(i, j) * sites + Math.max(i, j));
        if (place !== undefined) own.pairs[place] += tensor[axis][axis];
      });
      pairs.forEach((pair, k) => {
        own.constant += own.pairs[k] / 4;
        for (const site of pair) singles[site] -= own.pairs[k] / 2;
      });
      return own;
    });
    const hasPairs = energies.some((own) => own.pairs.some((J) => J !== 0));
    return { axis, energies, isCoupled: hasPairs || (axis === 2 && damping.length > 0) };
  });
  const used = axes.filter(
    ({ isCoupled, energies }) =>
      isCoupled || energies.some(({ constant, singles }) => constant !== 0 || singles.some((h) => h !== 0)),
  );
  return { axes: used.length > 0 ? used : axes.slice(0, 1), pairs };
}

export function xyzSplitting(hamiltonian: Hamiltonian): Splitting & { readonly coupledAxes: number } {
  const { parts, damping, space } = hamiltonian;
  const { axes, pairs } = axesOf(hamiltonian);
  const sites = space.spins.length;
  let target: { machine: GateMachine; state: State };
  const builder = new LayerBuilder(sites, pairs, (layer) => target.machine.layer(target.state, layer));
  const weights = parts.map(() => 0);
  const field = new Float64Array(8);

  const applyFields = ({ axis, energies }: Axis): void => {
    for (let site = 0, known = NaN; site < sites; site++) {
      let angle = 0;
      for (let k = 0; k < weights.length; k++) angle -= (weights[k] * energies[k].singles[site]) / 2;
      builder.shift(-angle);
      if (angle !== known) {
        // cos − i·sin·σ
        const sin = Math.sin((known = angle));
        field[0] = field[6] = Math.cos(angle);
        field[3] = field[5] = axis === 0 ? -sin : 0;
        field[2] = -(field[4] = axis === 1 ? sin : 0);
        field[1] = -(field[7] = axis === 2 ? sin : 0);
      }
      builder.turn(site, field);
    }
    for (let k = 0; k < weights.length; k++) builder.shift(weights[k] * energies[k].constant);
  };

  const exponential = (group: number, time: number, duration: number): void => {
    const { axis, isCoupled, energies } = axes[group];
    for (let k = 0; k < weights.length; k++) weights[k] = duration * modulationAt(parts[k].modulation, time);
    if (!isCoupled) return applyFields(axes[group]);
    const frame = FRAMES[axis];
    if (frame) for (let site = 0; site < sites; site++) builder.turn(site, frame[1]);
    builder.settle();
    for (let k = 0; k < weights.length; k++) builder.phase(energies[k], weights[k]);
    if (axis === 2 && damping.length > 0) {
      const { data } = damping[0].matrix;
      builder.damp(Math.exp(duration * data[1]), Math.exp(duration * data[7]));
    }
    if (frame) for (let site = 0; site < sites; site++) builder.turn(site, frame[0]);
  };

  return {
    groups: axes.length,
    coupledAxes: axes.filter(({ isCoupled }) => isCoupled).length,
    open(machine, state) {
      target = { machine, state };
      return { exponential, finish: () => builder.finish() };
    },
  };
}
