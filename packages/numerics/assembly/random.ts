import { get, LANES, put } from './lib/lanes';
import { Random } from './lib/random';

/** Four rows of f32 for each draw, for LANES samples from `first` on. Short loops let their turns overlap. */
export function normals(to: usize, seedLow: u32, seedHigh: u32, stream: u32, first: u32, draw: u32, draws: u32): void {
  const row = LANES * 4,
    end = to + 4 * row * draws;
  for (let rows = to; rows < end; rows += 4 * row, draw++) {
    let samples = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
    for (let at = rows; at < rows + row; at += 16, samples = i32x4.add(samples, i32x4.splat(4)))
      Random.words(at, seedLow, seedHigh, stream, samples, draw);
  }
  for (let rows = to; rows < end; rows += 2 * row)
    for (let at = rows; at < rows + row; at += 16) put<f32>(at, 0, Random.exponential(get<f32>(at, 0)));
  for (let rows = to; rows < end; rows += 2 * row)
    for (let at = rows; at < rows + row; at += 16) Random.normalPair(at, get<f32>(at, 0), get<f32>(at, 1));
}
