/** to[row][point] = matrix[point]·from[row][point], with n × n real matrices. Each stays in the cache for all rows. */
// prettier-ignore
export function atEachPoint(to: usize, from: usize, matrices: usize, rows: usize, points: usize, n: usize): void {
  const width = n << 3, pairs = width & ~15;
  for (let point: usize = 0; point < points; point++, matrices += n * width) {
    for (let row: usize = 0; row < rows; row++) {
      const x = from + (row * points + point) * width, y = to + (row * points + point) * width;
      // Two rows of the matrix at a time; the last of an odd number is taken twice.
      for (let i: usize = 0; i < n; i += 2) {
        const next = min(i + 1, n - 1), a = matrices + i * width, b = matrices + next * width;
        let first = f64x2.splat(0), second = first;
        for (let j: usize = 0; j < pairs; j += 16) {
          const own = v128.load(x + j);
          first = f64x2.add(first, f64x2.mul(own, v128.load(a + j)));
          second = f64x2.add(second, f64x2.mul(own, v128.load(b + j)));
        }
        const last = pairs < width ? load<f64>(x + pairs) : 0, end = width - 8;
        store<f64>(y + (i << 3), f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1) + last * load<f64>(a + end));
        store<f64>(y + (next << 3), f64x2.extract_lane(second, 0) + f64x2.extract_lane(second, 1) + last * load<f64>(b + end));
      }
    }
  }
}
