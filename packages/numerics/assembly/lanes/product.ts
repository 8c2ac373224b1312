/** Real matrices times rows of lanes. `width` is the bytes of each row that are in use, a multiple of 32. */
import { all, entry, mad, put, rowBytes } from '../lib/lanes';

/** y = A·x for a dense A by rows, in tiles of four rows and two vectors. */
export function denseProduct<T>(y: usize, a: usize, rows: usize, columns: usize, x: usize, width: usize): void {
  const line = columns * sizeof<T>();
  let row: usize = 0;
  for (; row + 4 <= rows; row += 4) {
    for (let lane: usize = 0; lane < width; lane += 32) {
      let s0 = all<T>(0),
        s1 = s0,
        s2 = s0,
        s3 = s0,
        t0 = s0,
        t1 = s0,
        t2 = s0,
        t3 = s0;
      for (
        let at = a + row * line, end = at + line, from = x + lane;
        at < end;
        at += sizeof<T>(), from += rowBytes<T>()
      ) {
        const left = v128.load(from),
          right = v128.load(from, 16);
        let factor = entry<T>(at, 0);
        s0 = mad<T>(factor, left, s0);
        t0 = mad<T>(factor, right, t0);
        factor = entry<T>(at + line, 0);
        s1 = mad<T>(factor, left, s1);
        t1 = mad<T>(factor, right, t1);
        factor = entry<T>(at + 2 * line, 0);
        s2 = mad<T>(factor, left, s2);
        t2 = mad<T>(factor, right, t2);
        factor = entry<T>(at + 3 * line, 0);
        s3 = mad<T>(factor, left, s3);
        t3 = mad<T>(factor, right, t3);
      }
      const to = y + row * rowBytes<T>() + lane;
      put<T>(to, 0, s0);
      put<T>(to, 1, s1);
      put<T>(to, 2, s2);
      put<T>(to, 3, s3);
      put<T>(to + 16, 0, t0);
      put<T>(to + 16, 1, t1);
      put<T>(to + 16, 2, t2);
      put<T>(to + 16, 3, t3);
    }
  }
  for (; row < rows; row++) {
    for (let lane: usize = 0; lane < width; lane += 32) {
      let s = all<T>(0),
        t = s;
      for (
        let at = a + row * line, end = at + line, from = x + lane;
        at < end;
        at += sizeof<T>(), from += rowBytes<T>()
      ) {
        s = mad<T>(entry<T>(at, 0), v128.load(from), s);
        t = mad<T>(entry<T>(at, 0), v128.load(from, 16), t);
      }
      put<T>(y + lane, row, s);
      put<T>(y + lane + 16, row, t);
    }
  }
}

/** y = A·x for A in compressed rows. */
export function sparseProduct<T>(
  y: usize,
  starts: usize,
  columns: usize,
  values: usize,
  rows: usize,
  x: usize,
  width: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const first = load<u32>(starts + 4 * row),
      end = load<u32>(starts + 4 * row, 4);
    for (let lane: usize = 0; lane < width; lane += 32) {
      let s = all<T>(0),
        t = s;
      for (let k = first; k < end; k++) {
        const from = x + lane + usize(load<u32>(columns + 4 * k)) * rowBytes<T>(),
          factor = entry<T>(values, k);
        s = mad<T>(factor, v128.load(from), s);
        t = mad<T>(factor, v128.load(from, 16), t);
      }
      put<T>(y + lane, row, s);
      put<T>(y + lane + 16, row, t);
    }
  }
}
