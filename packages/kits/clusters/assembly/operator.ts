/**
 * Rows of an operator between symmetric bases. Where an element leads from the representative r to c, and h·c is the
 * representative r′, it adds its value times √(|G_r′|/|G_r|) V_r† E(h)† V_r′ to their block.
 */
import { elementOf, expand, find, frameOf, frameVector, leastSum, Space, startOf } from './lib/space';

/** The order of the fields of these is that in `src/operator.ts`. */
@unmanaged
class Operator {
  rows: Space;
  columns: Space;
  /** i32: for each term its number of sites, the address of its `Row`s, and each site's number and size. */
  terms: usize;
  termCount: i32;
  complex: i32;
  orbitsInPiece: i32;
  /** For each piece, the address of its `Stored` rows, or 0. */
  stored: usize;
  /** The most elements in a row. */
  mostElements: i32;
  /** For each seat: images, digits, `Hit`s, and the values and columns of one row. */
  scratch: usize;
  scratchBytes: usize;
}

/** Of a term's own matrix. The diagonal is apart only if the two bases are one. */
@unmanaged
class Row {
  first: usize;
  end: usize;
  diagonal: f64;
}

@unmanaged
class Element {
  re: f64;
  im: f64;
  /** What it adds to the images. */
  change: usize;
}
const ELEMENT_BYTES: usize = 24;

@unmanaged
class Hit {
  code: u64;
  element: Element;
  symmetry: i32;
  orbit: i32;
}
const HIT_BYTES: usize = 24;

@unmanaged
class Stored {
  /** i32: where each row ends. */
  ends: usize;
  columns: usize;
  values: usize;
}

// prettier-ignore
function digitsAt(operator: Operator, scratch: usize): usize {
  return scratch + operator.rows.width;
}

// prettier-ignore
function hitsAt(operator: Operator, scratch: usize): usize {
  return digitsAt(operator, scratch) + (usize(operator.rows.sites + 1) << 3);
}

// prettier-ignore
function rowAt(term: usize, digits: usize): Row {
  let index = 0;
  for (let at = term + 8, end = at + (load<usize>(term) << 3); at < end; at += 8)
    index = index * load<i32>(at, 4) + load<i32>(digits + (load<usize>(at) << 2));
  return changetype<Row>(load<usize>(term, 4) + (usize(index) << 4));
}

/** Lists where the elements of an orbit's rows lead, after their diagonal, and gives the end of that list. */
// prettier-ignore
function gather(operator: Operator, orbit: i32, scratch: usize): usize {
  const rows = operator.rows, columns = operator.columns, width = rows.width;
  const digits = digitsAt(operator, scratch), hits = hitsAt(operator, scratch);
  expand(rows, load<u64>(rows.codes + (usize(orbit) << 3)) >> 1, digits, scratch);
  let end = hits, diagonal: f64 = 0;
  for (let t = operator.termCount, term = operator.terms; t > 0; t--, term += (load<usize>(term) + 1) << 3) {
    const row = inline.always(rowAt(term, digits)), first = row.first, last = row.end;
    diagonal += row.diagonal;
    // Most rows have one element or none, and a branch on that cannot be predicted.
    changetype<Hit>(end).element = changetype<Element>(first);
    end += HIT_BYTES & -usize(first < last);
    for (let at = first + ELEMENT_BYTES; at < last; at += ELEMENT_BYTES, end += HIT_BYTES)
      changetype<Hit>(end).element = changetype<Element>(at);
  }
  store<f64>(hits - 8, diagonal);
  for (let at = hits; at < end; at += HIT_BYTES) {
    const hit = changetype<Hit>(at), change = hit.element.change, least = inline.always(leastSum(scratch, change, width));
    hit.code = u64(i64(least)) >> rows.packing;
    hit.symmetry = inline.always(elementOf(rows, least, scratch, change));
  }
  // By themselves, so that their misses of the cache overlap.
  for (let at = hits; at < end; at += HIT_BYTES) {
    const hit = changetype<Hit>(at), code = hit.code;
    hit.orbit = inline.always(find(columns, code));
  }
  return end;
}

/** Σ a_i·b_i of complex numbers, `a` having this stride in bytes. */
// prettier-ignore
function bilinear(a: usize, stride: usize, b: usize, count: i32): v128 {
  let re: f64 = 0, im: f64 = 0;
  for (; count > 0; count--, a += stride, b += 16) {
    re += load<f64>(a) * load<f64>(b) - load<f64>(a, 8) * load<f64>(b, 8);
    im += load<f64>(a) * load<f64>(b, 8) + load<f64>(a, 8) * load<f64>(b);
  }
  return f64x2(re, im);
}

// prettier-ignore
function put(complex: i32, columns: usize, values: usize, index: i32, column: i32, re: f64, im: f64): void {
  store<i32>(columns + (usize(index) << 2), column);
  if (complex) v128.store(values + (usize(index) << 4), f64x2(re, im));
  else store<f64>(values + (usize(index) << 3), re);
}

/** Appends one row of the gathered orbit to `count` entries, and gives their new count. */
// prettier-ignore
function emit(operator: Operator, orbit: i32, copy: i32, scratch: usize, end: usize, to: usize, values: usize, count: i32): i32 {
  const rows = operator.rows, columns = operator.columns, d = rows.dimension, complex = operator.complex;
  const hits = hitsAt(operator, scratch), own = frameOf(rows, orbit), inverse = 1 / own.root, diagonal = load<f64>(hits - 8);
  if (diagonal !== 0) put(complex, to, values, count++, startOf(rows, orbit) + copy, diagonal, 0);
  for (let at = hits; at < end; at += HIT_BYTES) {
    const hit = changetype<Hit>(at), target = hit.orbit;
    if (target < 0) continue;
    const re = hit.element.re * inverse, im = hit.element.im * inverse;
    const matrix = columns.matrices + (usize(hit.symmetry * d * d) << 4);
    const isFree = (load<i32>(columns.codes + (usize(target) << 3)) & 1) === 0;
    if (d === 1) {
      const root = isFree ? 1 : frameOf(columns, target).root, a = root * load<f64>(matrix), b = root * load<f64>(matrix, 8);
      inline.always(put(complex, to, values, count++, target, re * a + im * b, im * a - re * b));
      continue;
    }
    // The value times conj(E(h)·v), in the room after the hits.
    for (let j = 0; j < d; j++) {
      const z = bilinear(matrix + (usize(j * d) << 4), 16, frameVector(rows, own, copy), d);
      const a = f64x2.extract_lane(z, 0), b = f64x2.extract_lane(z, 1);
      v128.store(end + (usize(j) << 4), f64x2(re * a + im * b, im * a - re * b));
    }
    const frame = frameOf(columns, target), start = startOf(columns, target);
    for (let j = 0; j < frame.count; j++) {
      const z = isFree ? v128.load(end + (usize(j) << 4)) : f64x2.mul(bilinear(end, 16, frameVector(columns, frame, j), d), f64x2.splat(frame.root));
      put(complex, to, values, count++, start + j, f64x2.extract_lane(z, 0), f64x2.extract_lane(z, 1));
    }
  }
  return count;
}

// prettier-ignore
function multiplyRow(complex: i32, columns: usize, values: usize, from: i32, to: i32, x: usize, y: usize, row: i32): void {
  let first = f64x2.splat(0), second = first;
  if (complex) {
    for (let k = usize(from); k < usize(to); k++) {
      const z = v128.load(x + (load<usize>(columns + (k << 2)) << 4));
      first = f64x2.add(first, f64x2.mul(z, v128.load64_splat(values + (k << 4))));
      second = f64x2.add(second, f64x2.mul(z, v128.load64_splat(values + (k << 4), 8)));
    }
    v128.store(y + (usize(row) << 4), f64x2.add(first, f64x2.mul(v128.shuffle<f64>(second, second, 1, 0), f64x2(-1, 1))));
  } else {
    let k = usize(from);
    for (; k + 1 < usize(to); k += 2) {
      const low = v128.load64_zero(x + (load<usize>(columns + (k << 2)) << 3));
      const pair = v128.load64_lane(x + (load<usize>(columns + (k << 2), 4) << 3), low, 1);
      first = f64x2.add(first, f64x2.mul(pair, v128.load(values + (k << 3))));
    }
    let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
    if (k < usize(to)) sum += load<f64>(values + (k << 3)) * load<f64>(x + (load<usize>(columns + (k << 2)) << 3));
    store<f64>(y + (usize(row) << 3), sum);
  }
}

/** Writes the columns and values of one row, and gives their count. A column may come more than once. */
export function row(address: usize, orbit: i32, copy: i32, columns: usize, values: usize): i32 {
  const operator = changetype<Operator>(address);
  return emit(operator, orbit, copy, operator.scratch, gather(operator, orbit, operator.scratch), columns, values, 0);
}

/** Writes a bound on the entries of each piece, as a double. */
// prettier-ignore
export function measure(piece: i32, seat: i32, address: usize, bounds: usize): void {
  const operator = changetype<Operator>(address), rows = operator.rows;
  const scratch = operator.scratch + usize(seat) * operator.scratchBytes, digits = digitsAt(operator, scratch);
  let entries: f64 = 0;
  for (let orbit = piece * operator.orbitsInPiece, last = min(rows.orbits, orbit + operator.orbitsInPiece); orbit < last; orbit++) {
    expand(rows, load<u64>(rows.codes + (usize(orbit) << 3)) >> 1, digits, scratch);
    let bytes: usize = 0;
    for (let t = operator.termCount, term = operator.terms; t > 0; t--, term += (load<usize>(term) + 1) << 3) {
      const own = inline.always(rowAt(term, digits));
      bytes += own.end - own.first;
    }
    entries += f64(frameOf(rows, orbit).count * (1 + i32(bytes / ELEMENT_BYTES) * rows.dimension));
  }
  store<f64>(bounds + (usize(piece) << 3), entries);
}

/** Fills the pieces that have room. */
// prettier-ignore
export function keep(piece: i32, seat: i32, address: usize): void {
  const operator = changetype<Operator>(address), rows = operator.rows;
  const scratch = operator.scratch + usize(seat) * operator.scratchBytes, at = load<usize>(operator.stored + (usize(piece) << 2));
  if (at === 0) return;
  const stored = changetype<Stored>(at);
  let count = 0, ends = stored.ends;
  for (let orbit = piece * operator.orbitsInPiece, last = min(rows.orbits, orbit + operator.orbitsInPiece); orbit < last; orbit++) {
    const end = gather(operator, orbit, scratch);
    for (let copy = 0; copy < frameOf(rows, orbit).count; copy++, ends += 4) {
      count = emit(operator, orbit, copy, scratch, end, stored.columns, stored.values, count);
      store<i32>(ends, count);
    }
  }
}

/** y = A·x in the rows of a piece. */
// prettier-ignore
export function apply(piece: i32, seat: i32, address: usize, x: usize, y: usize): void {
  const operator = changetype<Operator>(address), rows = operator.rows, complex = operator.complex;
  const first = piece * operator.orbitsInPiece, last = min(rows.orbits, first + operator.orbitsInPiece);
  const at = load<usize>(operator.stored + (usize(piece) << 2));
  let state = startOf(rows, first);
  if (at !== 0) {
    const stored = changetype<Stored>(at), columns = stored.columns, values = stored.values;
    for (let from = 0, ends = stored.ends, end = startOf(rows, last); state < end; state++, ends += 4) {
      const to = load<i32>(ends);
      inline.always(multiplyRow(complex, columns, values, from, to, x, y, state));
      from = to;
    }
    return;
  }
  const scratch = operator.scratch + usize(seat) * operator.scratchBytes, most = usize(operator.mostElements * rows.dimension + 1);
  const columns = scratch + operator.scratchBytes - (most << 3), values = columns - (most << 4);
  for (let orbit = first; orbit < last; orbit++) {
    const end = gather(operator, orbit, scratch);
    for (let copy = 0; copy < frameOf(rows, orbit).count; copy++)
      multiplyRow(complex, columns, values, 0, emit(operator, orbit, copy, scratch, end, columns, values, 0), x, y, state++);
  }
}
