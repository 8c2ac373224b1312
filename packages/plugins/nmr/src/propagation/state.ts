/** ρ(z) = Σ ρ_k·exp(−ikz), as the blocks that are present. */
import { complex, type Complex } from '@spindrift/numerics';
import type { Block } from './blocks.js';
import { kernels, type Pool } from './memory.js';
import type { Part, Space } from './space.js';

export interface Wave extends Part {
  k: number;
  /** For the pathway report: a character for the orders after each step. */
  path: string;
}

export class State {
  waves: Wave[] = [];
  columns = 1;
  /** The weight of ρ_eq in the recovery. */
  source: Complex = complex(0);
  /** The path of magnetisation that recovers now. */
  restingPath = '';

  /** Wavenumbers within `grain` are the same. */
  constructor(
    readonly space: Space,
    readonly pool: Pool,
    readonly grain: number,
  ) {}

  keyOf({ k, path }: Pick<Wave, 'k' | 'path'>): string {
    return `${Math.round(k / this.grain)} ${path}`;
  }

  /** The same but for the waves and the source. */
  emptied(): State {
    return Object.assign(new State(this.space, this.pool, this.grain), {
      columns: this.columns,
      restingPath: this.restingPath,
    });
  }

  copy(): State {
    const waves = this.waves.map((wave) => ({
      ...wave,
      data: this.pool.copy(wave.data, wave.block.size * wave.columns),
    }));
    return Object.assign(this.emptied(), { waves, source: this.source });
  }

  keep(holds: (wave: Wave) => boolean): void {
    this.waves = this.waves.filter((wave) => holds(wave) || void this.pool.free(wave.data));
  }

  scale({ data, block, columns }: Wave, re: number, im: number): void {
    if (re !== 1 || im !== 0) kernels().scale(data, 1, block.size * columns, re, im);
  }

  /** Adds up waves that have become alike. */
  merge(): void {
    const firsts = new Map<string, Wave>();
    this.keep((wave) => {
      const key = `${wave.block.order} ${this.keyOf(wave)}`;
      const first = firsts.get(key);
      if (!first) return Boolean(firsts.set(key, wave));
      if (first.eigenbasis?.join() !== wave.eigenbasis?.join())
        for (const one of [first, wave]) this.space.toProductBasis(one);
      kernels().addTimes(first.data, wave.data, wave.block.size * wave.columns, 1, 0);
      return false;
    });
  }

  /** Takes over another state, times a factor. */
  absorb(other: State, { re, im }: Complex): void {
    for (const wave of other.waves) this.scale(wave, re, im);
    this.waves = [...this.waves, ...other.waves];
    this.source = complex(
      this.source.re + re * other.source.re - im * other.source.im,
      this.source.im + re * other.source.im + im * other.source.re,
    );
    this.restingPath = other.restingPath;
    this.merge();
  }

  get recovers(): boolean {
    return this.space.relaxes && (this.source.re !== 0 || this.source.im !== 0);
  }

  /** The wave into which magnetisation recovers. */
  resting(block: Block): Wave {
    const found = this.waves.find((wave) => wave.k === 0 && wave.block === block && wave.path === this.restingPath);
    if (found) return found;
    const wave = {
      block,
      k: 0,
      path: this.restingPath,
      columns: this.columns,
      data: this.pool.zeros(block.size * this.columns),
    };
    this.waves.push(wave);
    return wave;
  }
}
