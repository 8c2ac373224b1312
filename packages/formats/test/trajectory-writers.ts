// Writes trajectory files for the tests. A frame is {time in ps, box as nine numbers in nm, atoms as triples in nm}.

class Bytes {
  parts = [];
  constructor(readonly little = false) {}
  put(type, ...values) {
    const size = type.endsWith('64') ? 8 : 4;
    const view = new DataView(new ArrayBuffer(size * values.length));
    values.forEach((value, i) =>
      view[`set${type}`](size * i, type === 'BigInt64' ? BigInt(value) : value, this.little),
    );
    return this.raw(new Uint8Array(view.buffer));
  }
  raw(bytes) {
    this.parts.push(Buffer.from(bytes));
    return this;
  }
  done() {
    return new Uint8Array(Buffer.concat(this.parts));
  }
}

/** `cell` is a, γ, b, β, α, c. The first `fixed` atoms are written only once. */
export function dcd(frames, { little = true, marker = 4, fixed = 0, cell = undefined, xplor = false } = {}) {
  const file = new Bytes(little);
  const record = (fill) => {
    const body = fill(new Bytes(little)).done();
    const type = marker === 4 ? 'Int32' : 'BigInt64';
    file.put(type, body.length).raw(body).put(type, body.length);
  };
  const count = frames[0].atoms.length;
  const step = ((frames[1].time - frames[0].time) * 1000) / 48.88821 / 500;
  record((body) => {
    body.raw('CORD').put('Int32', 0, 0, 500, 0, 0, 0, 0, 0, fixed);
    if (xplor) body.put('Float64', step);
    else body.put('Float32', step).put('Int32', cell ? 1 : 0);
    return body.put('Int32', 0, 0, 0, 0, 0, 0, 0, 0, xplor ? 0 : 24);
  });
  record((body) => body.put('Int32', 1).raw('a title'.padEnd(80)));
  record((body) => body.put('Int32', count));
  if (fixed > 0) record((body) => body.put('Int32', ...Array.from({ length: count - fixed }, (_, i) => fixed + i + 1)));
  frames.forEach(({ atoms }, index) => {
    if (cell) record((body) => body.put('Float64', ...cell));
    for (const axis of [0, 1, 2])
      record((body) => body.put('Float32', ...atoms.slice(index > 0 ? fixed : 0).map((atom) => 10 * atom[axis])));
  });
  return file.done();
}

/** With `velocities`, each frame is followed by one that has only those. */
export function trr(frames, { size = 4, velocities = false } = {}) {
  const file = new Bytes();
  const type = `Float${8 * size}`;
  for (const { time, box, atoms } of frames) {
    for (const isVelocity of velocities ? [0, 1] : [0]) {
      const block = 3 * atoms.length * size;
      file.put('Int32', 1993, 13, 12).raw('GMX_trn_file');
      file.put(
        'Int32',
        0,
        0,
        9 * size,
        0,
        0,
        0,
        0,
        block * (1 - isVelocity),
        block * isVelocity,
        0,
        atoms.length,
        0,
        0,
      );
      file.put(type, time, 0, ...box, ...atoms.flat());
    }
  }
  return file.done();
}

const binary = (value, width) => value.toString(2).padStart(width, '0');

function triple(values, ranges, width) {
  let [number, bits] = [values.reduce((all, value, i) => all * BigInt(ranges[i]) + BigInt(value), 0n), ''];
  for (let left = width; left > 0; left -= 8, number >>= 8n) bits += binary(number & 255n, Math.min(8, left));
  return bits;
}

/** Atoms that follow each other closely go into runs, whose width alternates between two values. */
export function xtc(frames, { precision = 1000 } = {}) {
  const file = new Bytes();
  for (const { time, box, atoms } of frames) {
    file
      .put('Int32', 1995, atoms.length, 0)
      .put('Float32', time, ...box)
      .put('Int32', atoms.length);
    if (atoms.length <= 9) {
      file.put('Float32', ...atoms.flat());
      continue;
    }
    const whole = atoms.map((atom) => atom.map((x) => Math.round(x * precision)));
    const [least, most] = [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => pick(...whole.map((atom) => atom[axis]))),
    );
    const ranges = most.map((high, axis) => high - least[axis] + 1);
    let bits = '';
    for (let at = 0, width = 30; at < whole.length; width = 61 - width) {
      const range = width === 30 ? 1024 : 1290;
      const order = (count) =>
        (count > 1 ? [at + 1, at, ...Array.from({ length: count - 2 }, (_, i) => at + 2 + i)] : [at]).map(
          (i) => whole[i],
        );
      const stepsOf = (group) => group.slice(1).map((atom, i) => atom.map((x, axis) => x - group[i][axis] + range / 2));
      let count = 1;
      while (
        count < 5 &&
        at + count < whole.length &&
        stepsOf(order(count + 1))
          .flat()
          .every((x) => x >= 0 && x < range)
      )
        count++;
      const head = order(count)[0].map((x, axis) => x - least[axis]);
      bits += ranges.some((size) => size > 0xffffff)
        ? head.map((x, axis) => binary(x, ranges[axis].toString(2).length)).join('')
        : triple(head, ranges, ranges.reduce((all, size) => all * BigInt(size), 1n).toString(2).length);
      bits += `1${binary(3 * (count - 1) + (width === 30 ? 2 : 0), 5)}`;
      bits += stepsOf(order(count))
        .map((step) => triple(step, [range, range, range], width))
        .join('');
      at += count;
    }
    const bytes = bits
      .padEnd(32 * Math.ceil(bits.length / 32), '0')
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2));
    file
      .put('Float32', precision)
      .put('Int32', ...least, ...most, 30, Math.ceil(bits.length / 8))
      .raw(bytes);
  }
  return file.done();
}

/** `atoms` are [segment, residue number, residue, name]. */
export const topologies = {
  psf: (atoms) =>
    [
      'PSF',
      '',
      `${String(atoms.length).padStart(8)} !NATOM`,
      ...atoms.map((atom, i) => `${i + 1} ${atom.join(' ')} X 0.0 12.0 0`),
      '',
    ].join('\n'),
  gro: (atoms) =>
    [
      'a title',
      ` ${atoms.length}`,
      ...atoms.map(
        ([, number, residue, name], i) =>
          `${String(number).padStart(5)}${residue.padEnd(5)}${name.padStart(5)}${String(i + 1).padStart(5)}   0.000   0.000   0.000`,
      ),
      '   1 1 1',
      '',
    ].join('\n'),
  pdb: (atoms) =>
    [
      ...atoms.map(
        ([segment, number, residue, name], i) =>
          `ATOM  ${String(i + 1).padStart(5)}  ${name.padEnd(3)} ${residue.padEnd(4)}${segment}${String(number).padStart(4)}       0.000   0.000   0.000  1.00  0.00`,
      ),
      'END',
      '',
    ].join('\n'),
};
