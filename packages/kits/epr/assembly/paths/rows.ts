/** The values of each step, from the rows of a table. `places` holds each lane's row, then the stays it has drawn. */
import { LANES, rowBytes } from '@spindrift/numerics/assembly/lib/lanes';
import { Random } from '@spindrift/numerics/assembly/lib/random';

class Row {
  @inline static copy<T>(to: usize, from: usize, width: usize): void {
    for (const end = from + width * sizeof<T>(); from < end; from += sizeof<T>(), to += rowBytes<T>())
      store<T>(to, load<T>(from));
  }
}

export function replayAs<T>(to: usize, steps: usize, table: usize, width: usize, places: usize): void {
  for (let lane: usize = 0; lane < LANES; lane++) {
    const row = load<u32>(places + 4 * lane);
    // The rows of all steps follow each other, in the table as in the output.
    Row.copy<T>(to + lane * sizeof<T>(), table + usize(row) * width * sizeof<T>(), width * steps);
    store<u32>(places + 4 * lane, row + u32(steps));
  }
}

/**
 * Draw n of a path gives its n-th site and the length of the stay there. `waits` holds what is left of each stay, in
 * steps, and four rows of scratch; `jumps` is the `jumpTable`.
 */
// prettier-ignore
export function jumpAs<T extends number>(to: usize, steps: usize, table: usize, width: usize, places: usize, waits: usize, jumps: usize, sites: usize, seedLow: u32, seedHigh: u32, stream: u32, first: u32): void {
  const row = rowBytes<T>(), size = width * sizeof<T>(), words = waits + 4 * LANES;
  for (let lane: usize = 0; lane < LANES; lane++) {
    let site = load<usize>(places + 4 * lane), draw = load<u32>(places + 4 * (LANES + lane));
    let wait: f32 = draw === 0 ? 0 : load<f32>(waits + 4 * lane);
    for (let step: usize = 0, at = to + lane * sizeof<T>(); step < steps; step++, at += width * row) {
      Row.copy<T>(at, table + site * size, width);
      let left: f32 = 1;
      while (wait < left) {
        left -= wait;
        Random.words(words, seedLow, seedHigh, stream, i32x4.splat(first + u32(lane)), draw);
        if (draw++ > 0) {
          const choice = f32x4.extract_lane(Random.uniform(v128.load(words + 4 * LANES)), 0);
          const before = table + site * size, odds = jumps + 4 * (site * (sites + 1) + 1);
          for (site = 0; site < sites - 1 && load<f32>(odds + 4 * site) <= choice; ) site++;
          for (let i: usize = 0, value = at; i < size; i += sizeof<T>(), value += row)
            store<T>(value, load<T>(value) + (left as T) * (load<T>(table + site * size + i) - load<T>(before + i)));
        }
        wait = f32x4.extract_lane(Random.exponential(v128.load(words)), 0) * load<f32>(jumps + 4 * site * (sites + 1));
      }
      wait -= left;
    }
    store<usize>(places + 4 * lane, site);
    store<u32>(places + 4 * (LANES + lane), draw);
    store<f32>(waits + 4 * lane, wait);
  }
}
