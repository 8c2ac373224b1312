/** Disjoint sets of the numbers below a size. */
export class Partition {
  readonly #parent: Int32Array;

  constructor(size: number) {
    this.#parent = new Int32Array(size);
    for (let i = 0; i < size; i++) this.#parent[i] = i;
  }

  /** The least member of the set. */
  find(i: number): number {
    const parent = this.#parent;
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  }

  join(i: number, j: number): void {
    const a = this.find(i);
    const b = this.find(j);
    this.#parent[Math.max(a, b)] = Math.min(a, b);
  }

  /** In the order of their least members. */
  sets(): number[][] {
    const sets: number[][] = [];
    const places = new Int32Array(this.#parent.length);
    for (let i = 0; i < places.length; i++) {
      const root = this.find(i);
      if (root === i) places[i] = sets.push([i]) - 1;
      else sets[places[root]].push(i);
    }
    return sets;
  }
}
