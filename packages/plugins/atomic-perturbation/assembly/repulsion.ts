/** Σ 1/r_ij on the grid, between channels of n × n × n points. The order of the fields is that in `three/repulsion.ts`. */

/** Adds kernel·source at (a, b, c). Strides count bytes; those of c are 8 for the source, and 8 or 0 for the kernel. */
@unmanaged
class Link {
  source: usize;
  sourceA: usize;
  sourceB: usize;
  kernel: usize;
  kernelA: usize;
  kernelB: usize;
  kernelC: usize;
}
const LINK_BYTES: usize = 28;

/** One value of a in one channel. `starts` has the address of each channel's first link, and then that of their end. */
// prettier-ignore
export function repel(piece: i32, _seat: i32, n: usize, starts: usize, to: usize): void {
  const channel = usize(piece) / n, a = usize(piece) % n, width = n << 3, pairs = width & ~15;
  const plane = to + usize(piece) * n * width;
  memory.fill(plane, 0, n * width);
  for (let at = load<usize>(starts + (channel << 2)), end = load<usize>(starts + (channel << 2), 4); at < end; at += LINK_BYTES) {
    const link = changetype<Link>(at), sourceB = link.sourceB, kernelB = link.kernelB, isRow = link.kernelC !== 0;
    let source = link.source + a * link.sourceA, kernel = link.kernel + a * link.kernelA;
    for (let row = plane; row < plane + n * width; row += width, source += sourceB, kernel += kernelB) {
      if (isRow) {
        for (let c: usize = 0; c < pairs; c += 16)
          v128.store(row + c, f64x2.add(v128.load(row + c), f64x2.mul(v128.load(kernel + c), v128.load(source + c))));
      } else {
        const factor = v128.load64_splat(kernel);
        for (let c: usize = 0; c < pairs; c += 16)
          v128.store(row + c, f64x2.add(v128.load(row + c), f64x2.mul(factor, v128.load(source + c))));
      }
      if (pairs < width) store<f64>(row + pairs, load<f64>(row + pairs) + load<f64>(kernel + (isRow ? pairs : 0)) * load<f64>(source + pairs));
    }
  }
}
