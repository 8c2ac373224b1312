import { address, seedWords, type RandomStream } from '@spindrift/numerics';
import type { Landscape } from '../energy/landscape.js';
import { isOnSite, linksOf, type Model } from '../model/model.js';
import { kernels } from '../wasm.js';

/** Draws from the Boltzmann distribution. `state` is what a checkpoint must hold of it. */
export interface Sampler {
  readonly state: object;
  sweep(index: number): void;
}

export interface Heating {
  /** k_B·T */
  readonly temperature: number;
  readonly sweeps: number;
  readonly random: RandomStream;
}

/** Each colour costs a pass of the stencil. */
const MOST_LINKS = 60;

export function isLocal(model: Model): boolean {
  return (
    !model.dipolar &&
    !model.itinerant &&
    model.listed.length === 0 &&
    linksOf(model).length <= MOST_LINKS * model.moments.length
  );
}

/** Splits the places that move into sets within which no two are coupled. */
function colour({ model, planes }: Landscape, moves: Uint8Array): number[][] {
  const { size, periodic } = model.lattice;
  const all = linksOf(model).filter((link) => !isOnSite(link));
  const links = model.moments.map((_, b) => all.filter(({ from }) => from === b));
  const colours = new Int32Array(planes.sites).fill(-1);
  const sets: number[][] = [];
  for (let place = 0; place < planes.sites; place++) {
    if (!moves[place]) continue;
    const cell = [
      place % size[0],
      Math.floor(place / size[0]) % size[1],
      Math.floor(place / (size[0] * size[1])) % size[2],
    ];
    const taken = links[Math.floor(place / planes.cells)].map(({ to, offset }) => {
      const [i, j, k] = cell.map((n, d) => (periodic[d] ? (n + offset[d]) % size[d] : n + offset[d]));
      const isInside = Math.min(i, j, k) >= 0 && i < size[0] && j < size[1] && k < size[2];
      return isInside ? colours[to * planes.cells + i + size[0] * (j + size[1] * k)] : -1;
    });
    let own = 0;
    while (taken.includes(own)) own++;
    (sets[(colours[place] = own)] ??= []).push(place);
  }
  return sets;
}

/** A sweep draws each spin anew in the field of its neighbours, and then reflects each about that field. */
export function heatBath(
  landscape: Landscape,
  spins: Float64Array,
  moves: Uint8Array,
  { temperature, random }: Heating,
): Sampler {
  const { model, planes } = landscape;
  const { workspace, cells, stride } = planes;
  const sets = colour(landscape, moves).map((set) => ({
    count: set.length,
    sites: address(workspace.int32([...set, 0, 0, 0])),
  }));
  const own = workspace.float64(9 * model.moments.length);
  for (const { from, tensor } of linksOf(model).filter(isOnSite)) own.set(tensor.flat(), 9 * from);
  const [gradient, work] = [planes.zeros(), workspace.reserve(512)];
  const arrays = [address(spins), address(gradient), address(own)] as const;
  const stream = [...seedWords(random.seed), random.stream] as const;
  return {
    state: {},
    sweep(index) {
      for (const pass of [0, 1]) {
        for (const { sites, count } of sets) {
          landscape.localGradient(spins, gradient);
          kernels().heatBath(
            sites,
            count,
            cells,
            8 * stride,
            ...arrays,
            1 / temperature,
            pass === 1,
            ...stream,
            2 * index + pass,
            work,
          );
        }
      }
    },
  };
}
