import { sweepComplex, sweepReal, updateRow } from './hermitian-sweep';
import { complexProduct, laneSum, plusProduct } from './lanes';

/** Squares below this are nothing beside a matrix of norm 1, and their own squares would underflow. */
const NEGLIGIBLE_SQUARE: f64 = 1e-140;

/** Σ x_i y_i over real numbers, which for complex vectors is Re xᴴy. */
function realDot(x: usize, y: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0),
    at: usize = 0;
  for (; at + 8 < bytes; at += 16) sum = inline.always(plusProduct(sum, v128.load(x + at), v128.load(y + at)));
  return inline.always(laneSum(sum)) + (at < bytes ? load<f64>(x + at) * load<f64>(y + at) : 0);
}

/**
 * Replaces the first `bytes` of a row by the u for which I − u·uᴴ maps the mirrored column x onto β times its last
 * axis; u = 0 if x lies there already. Returns |β|, and multiplies `phase` by β/|β|.
 */
function makeReflector(row: usize, bytes: usize, complex: i32, phase: usize): f64 {
  const last = row + bytes - (usize(8) << complex),
    re = load<f64>(last),
    im = complex ? -load<f64>(last, 8) : 0,
    square = re * re + im * im,
    size = square > NEGLIGIBLE_SQUARE * NEGLIGIBLE_SQUARE ? sqrt(square) : 0,
    direction = size > 0 ? f64x2(re / size, im / size) : f64x2(1, 0),
    rest = realDot(row, row, last - row),
    reflects = rest > NEGLIGIBLE_SQUARE,
    turned = inline.always(complexProduct(v128.load(phase), reflects ? f64x2.neg(direction) : direction));
  v128.store(phase, f64x2.div(turned, f64x2.splat(sqrt(inline.always(laneSum(f64x2.mul(turned, turned)))))));
  if (!reflects) {
    memory.fill(row, 0, bytes);
    return size;
  }
  const norm = sqrt(rest + square),
    scale = 1 / sqrt(norm * (norm + size)),
    factors = f64x2(scale, complex ? -scale : scale);
  // For a real row this may run over the last entry, which is set next.
  for (let at = row; at < last; at += 16) v128.store(at, f64x2.mul(v128.load(at), factors));
  store<f64>(last, f64x2.extract_lane(direction, 0) * (size + norm) * scale);
  if (complex) store<f64>(last, f64x2.extract_lane(direction, 1) * (size + norm) * scale, 8);
  return norm;
}

/**
 * Step i = n − 1, …, 0 of Householder's reduction (Golub and Van Loan 2013, §8.3.1) of a lower triangle. It leaves
 * the reflector u in row i, and in `w` the vector with which the next step applies A −= u·wᴴ + w·uᴴ.
 * `w` and `p` are zero before the first step.
 */
export function reduceRow(
  a: usize,
  n: i32,
  i: i32,
  complex: i32,
  w: usize,
  p: usize,
  diagonal: usize,
  offDiagonal: usize,
  phases: usize,
): void {
  const stride = usize(n) << (3 + complex),
    bytes = usize(i) << (3 + complex),
    u = a + usize(i) * stride,
    previous = i === n - 1 ? w : u + stride,
    phase = phases + (usize(i) << 4);
  if (i === n - 1) v128.store(phase, f64x2(1, 0));
  updateRow(u, i, previous, w, complex);
  store<f64>(diagonal + (usize(i) << 3), load<f64>(u + bytes));
  memory.fill(u + bytes, 0, stride - bytes);
  if (i === 0) return;
  v128.store(phase - 16, v128.load(phase));
  store<f64>(offDiagonal + (usize(i - 1) << 3), makeReflector(u, bytes, complex, phase - 16));
  if (complex) sweepComplex(a, stride, i, previous, w, u, p);
  else sweepReal(a, stride, i, previous, w, u, p);
  // w = p − (uᴴp/2)·u
  const weight = -0.5 * realDot(u, p, bytes);
  for (let at: usize = 0; at < bytes; at += 8) {
    store<f64>(w + at, load<f64>(p + at) + weight * load<f64>(u + at));
    store<f64>(p + at, 0);
  }
}
