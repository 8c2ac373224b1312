/** Operators on a few sites of any spin, as lists of matrix elements. Each function works on one piece of a state. */
import { Amplitude, Packed } from './lib/amplitude';
import { Blocks, Element, ELEMENT_BYTES } from './lib/blocks';

/** So many places of a gate are worked on at once. */
const BATCH = 64;

function addElement<T>(to: usize, from: usize, element: Element): void {
  const end = element.listEnd;
  const real = f64x2.splat(element.re);
  if (element.im === 0) {
    for (let p = element.list; p < end; p += 4) {
      const k = load<usize>(p);
      Amplitude.store<T>(to + k, f64x2.add(Amplitude.load<T>(to + k), f64x2.mul(Amplitude.load<T>(from + k), real)));
    }
    return;
  }
  const imaginary = f64x2(-element.im, element.im);
  for (let p = element.list; p < end; p += 4) {
    const k = load<usize>(p);
    const term = Packed.by<f64>(Amplitude.load<T>(from + k), real, imaginary);
    Amplitude.store<T>(to + k, f64x2.add(Amplitude.load<T>(to + k), term));
  }
}

// prettier-ignore
function applyIn<T>(piece: i32, blocks: Blocks, to: usize, elements: usize, count: i32, diagonal: usize, from: usize): void {
  const signs = Packed.signs<f64>();
  for (let block = piece * blocks.perPiece; block < blocks.end(piece); block++) {
    const start = blocks.start(block), end = start + blocks.bytes;
    if (diagonal) {
      for (let k = start; k < end; k += 2 * sizeof<T>())
        Amplitude.store<T>(to + k, Packed.times<f64>(Amplitude.load<T>(from + k), Amplitude.load<T>(diagonal + k), signs));
    } else for (let k = start; k < end; k += 8) store<f64>(to + k, 0);
    for (let e = 0; e < count; e++) {
      const element = changetype<Element>(elements + e * ELEMENT_BYTES);
      if ((blocks.code(block) & element.mask) === element.wanted)
        addElement<T>(to + start + element.row, from + start + element.column, element);
    }
  }
}

/** to = (diagonal + elements)·from; `diagonal` may be 0. */
// prettier-ignore
export function apply(piece: i32, _seat: i32, layout: usize, to: usize, elements: usize, count: i32, diagonal: usize, from: usize): void {
  const blocks = changetype<Blocks>(layout);
  if (blocks.single) applyIn<f32>(piece, blocks, to, elements, count, diagonal, from);
  else applyIn<f64>(piece, blocks, to, elements, count, diagonal, from);
}

/** Σ conj(left)·right over the places of an element. */
function bracket<T>(left: usize, right: usize, element: Element): v128 {
  let straight = f64x2.splat(0);
  let crossed = straight;
  for (let p = element.list, end = element.listEnd; p < end; p += 4) {
    const a = Amplitude.load<T>(left + load<usize>(p));
    const b = Amplitude.load<T>(right + load<usize>(p));
    straight = f64x2.add(straight, f64x2.mul(a, b));
    crossed = f64x2.add(crossed, f64x2.mul(a, Packed.swapped<f64>(b)));
  }
  return Packed.bracket(straight, crossed);
}

/** ⟨left|row⟩⟨column|right⟩ of each element, into the piece's own row of `sums`. */
// prettier-ignore
export function brackets(piece: i32, _seat: i32, layout: usize, left: usize, elements: usize, count: i32, right: usize, sums: usize): void {
  const blocks = changetype<Blocks>(layout);
  sums += 16 * piece * count;
  for (let e = 0; e < count; e++) v128.store(sums + 16 * e, f64x2.splat(0));
  for (let block = piece * blocks.perPiece; block < blocks.end(piece); block++) {
    // Diagonal elements on sites outside the block all have the same sum in it.
    let whole = f64x2.splat(0), isKnown = false;
    for (let e = 0; e < count; e++) {
      const element = changetype<Element>(elements + e * ELEMENT_BYTES);
      if ((blocks.code(block) & element.mask) !== element.wanted) continue;
      const a = left + blocks.start(block) + element.row, b = right + blocks.start(block) + element.column;
      const isWhole = element.row === element.column && (element.listEnd - element.list) << usize(2 - blocks.single) === blocks.bytes;
      const sum = isWhole && isKnown ? whole : blocks.single ? bracket<f32>(a, b, element) : bracket<f64>(a, b, element);
      if (isWhole) whole = sum;
      isKnown = isKnown || isWhole;
      v128.store(sums + 16 * e, f64x2.add(v128.load(sums + 16 * e), sum));
    }
  }
}

/** The bracket of one block, `left`, with each block of `right`. `whole` is the element of no sites. */
export function overlaps(
  piece: i32,
  _seat: i32,
  layout: usize,
  left: usize,
  whole: usize,
  right: usize,
  sums: usize,
): void {
  const blocks = changetype<Blocks>(layout);
  const element = changetype<Element>(whole);
  for (let block = piece * blocks.perPiece; block < blocks.end(piece); block++) {
    const at = right + blocks.start(block);
    v128.store(sums + 16 * block, blocks.single ? bracket<f32>(left, at, element) : bracket<f64>(left, at, element));
  }
}

function gateAt<T>(at: usize, elements: usize, count: i32, list: usize, bytes: usize, scratch: usize): void {
  const end = elements + count * ELEMENT_BYTES;
  let row = scratch - 16 * BATCH;
  for (let e = elements; e < end; e += ELEMENT_BYTES) {
    const element = changetype<Element>(e);
    const from = at + element.column;
    const real = f64x2.splat(element.re);
    const imaginary = f64x2(-element.im, element.im);
    if (e === elements || element.row !== changetype<Element>(e - ELEMENT_BYTES).row) {
      row += 16 * BATCH;
      for (let k: usize = 0; k < bytes; k += 4)
        v128.store(row + 4 * k, Packed.by<f64>(Amplitude.load<T>(from + load<usize>(list + k)), real, imaginary));
      continue;
    }
    for (let k: usize = 0; k < bytes; k += 4) {
      const term = Packed.by<f64>(Amplitude.load<T>(from + load<usize>(list + k)), real, imaginary);
      v128.store(row + 4 * k, f64x2.add(v128.load(row + 4 * k), term));
    }
  }
  row = scratch;
  for (let e = elements; e < end; e += ELEMENT_BYTES) {
    const offset = changetype<Element>(e).row;
    if (e > elements && offset === changetype<Element>(e - ELEMENT_BYTES).row) continue;
    for (let k: usize = 0; k < bytes; k += 4)
      Amplitude.store<T>(at + offset + load<usize>(list + k), v128.load(row + 4 * k));
    row += 16 * BATCH;
  }
}

/**
 * A matrix on a few sites, in place. Its elements come row by row, with offsets from the block where all its digits
 * are 0. A seat's scratch has 1 kB for each row.
 */
// prettier-ignore
export function gate(piece: i32, seat: i32, layout: usize, state: usize, elements: usize, count: i32, scratch: usize, seatBytes: usize): void {
  const blocks = changetype<Blocks>(layout), first = changetype<Element>(elements);
  scratch += usize(seat) * seatBytes;
  for (let block = piece * blocks.perPiece; block < blocks.end(piece); block++) {
    if (blocks.code(block) & first.mask) continue;
    for (let list = first.list; list < first.listEnd; list += 4 * BATCH) {
      const at = state + blocks.start(block), bytes = min<usize>(4 * BATCH, first.listEnd - list);
      if (blocks.single) gateAt<f32>(at, elements, count, list, bytes, scratch);
      else gateAt<f64>(at, elements, count, list, bytes, scratch);
    }
  }
}

/** to = factor·from */
export function scale(piece: i32, _seat: i32, layout: usize, to: usize, factor: f64, from: usize): void {
  const blocks = changetype<Blocks>(layout);
  const start = blocks.start(piece * blocks.perPiece);
  const end = blocks.start(blocks.end(piece));
  const by = f64x2.splat(factor);
  if (blocks.single)
    for (let k = start; k < end; k += 8) Amplitude.store<f32>(to + k, f64x2.mul(Amplitude.load<f32>(from + k), by));
  else for (let k = start; k < end; k += 16) v128.store(to + k, f64x2.mul(v128.load(from + k), by));
}

function distanceIn<T>(start: usize, end: usize, a: usize, b: usize, sums: usize): void {
  let apart = f64x2.splat(0);
  let size = apart;
  for (let k = start; k < end; k += 2 * sizeof<T>()) {
    const z = Amplitude.load<T>(a + k);
    const difference = f64x2.sub(z, Amplitude.load<T>(b + k));
    apart = f64x2.add(apart, f64x2.mul(difference, difference));
    size = f64x2.add(size, f64x2.mul(z, z));
  }
  v128.store(sums, f64x2.add(v128.shuffle<f64>(apart, size, 0, 2), v128.shuffle<f64>(apart, size, 1, 3)));
}

/** ‖a − b‖² and ‖a‖² of the piece. */
export function distance(piece: i32, _seat: i32, layout: usize, a: usize, b: usize, sums: usize): void {
  const blocks = changetype<Blocks>(layout);
  const start = blocks.start(piece * blocks.perPiece);
  const end = blocks.start(blocks.end(piece));
  if (blocks.single) distanceIn<f32>(start, end, a, b, sums + 16 * piece);
  else distanceIn<f64>(start, end, a, b, sums + 16 * piece);
}
