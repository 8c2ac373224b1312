// Small muon runs in each format, written from the published layouts.
import h5wasm from 'h5wasm';

const text = (bytes, at, words) => bytes.set(new TextEncoder().encode(words), at);

/** Records hold 8 bins. `binWidth` is in µs. */
export function psiBin(histograms, { t0, binWidth = 0, code = 4, temperature = '5.000K', field = '100.000G' }) {
  const bins = histograms[0].length;
  const stored = 8 * Math.ceil(bins / 8);
  const bytes = new Uint8Array(1024 + 4 * stored * histograms.length);
  const view = new DataView(bytes.buffer);
  for (const [at, words] of [
    [0, '1N'],
    [148, temperature],
    [158, field],
  ])
    text(bytes, at, words);
  for (const [at, value] of [
    [2, code],
    [28, bins],
    [30, histograms.length],
    [130, 8],
    [132, stored / 8],
  ])
    view.setInt16(at, value, true);
  view.setFloat32(1012, binWidth, true);
  histograms.forEach((counts, i) => {
    for (const [at, value] of [
      [458, t0[i]],
      [490, t0[i] + 1],
      [522, bins + 5],
    ])
      view.setInt16(at + 2 * i, value, true);
    counts.forEach((count, bin) => view.setInt32(1024 + 4 * (i * stored + bin), count, true));
  });
  return bytes;
}

/** The first tag is a muon counter, and each histogram is stored from its bin 2. */
export function psiMdu(histograms, { version, code, factor, t0 }) {
  const tags = version === 'T5' ? 32 : 16;
  const bytes = new Uint8Array(600 + 60 * tags + 4 * (histograms.flat().length - 2 * histograms.length));
  const put = (at, value) => new DataView(bytes.buffer).setInt32(at, value, true);
  for (const [at, words] of [
    [0, version],
    [62, '300 mK'],
    [72, '0.5T'],
    [612, 'M'],
  ])
    text(bytes, at, words);
  for (const [at, value] of [
    [176, factor],
    [496, 512],
    [500, 48],
    [504, 60],
    [508, 40],
    [548, code],
    [644, 99],
  ])
    put(at, value);
  let at = 660;
  for (const counts of histograms) {
    text(bytes, at + 12, 'P');
    [2, counts.length - 1, t0, t0 + 1, 1000].forEach((value, k) => put(at + 40 + 4 * k, value));
    at += 60;
    for (const count of counts.slice(2)) put((at += 4) - 4, count);
  }
  return bytes;
}

/** `groups` is `{NXclass: {name: {values, shape, attributes}}}`. Lists of whole numbers are stored as Int32. */
export function hdf4(groups) {
  const elements = [];
  const add = (tag, bytes, ref = elements.length + 1) => (elements.push({ tag, ref, bytes }), [tag, ref]);
  const short = (value) => [value >> 8, value & 255];
  const long = (value) => [...short(value >>> 16), ...short(value & 65535)];
  const float = (value) => long(new Uint32Array(Float32Array.of(value).buffer)[0]);
  const name = (words) => [...short(words.length), ...new TextEncoder().encode(words)];
  const group = (members, title, kind) =>
    add(1965, [
      ...short(members.length),
      ...[0, 1].flatMap((k) => members.flatMap((member) => short(member[k]))),
      ...name(title),
      ...name(kind),
    ]);
  for (const [kind, datasets] of Object.entries(groups)) {
    const listed = Object.entries(datasets).map(([title, { values, shape = [values.length], attributes = {} }]) => {
      const isWhole = values.every(Number.isInteger);
      const members = [
        add(720, []),
        add(702, values.flatMap(isWhole ? long : float)),
        add(701, [...short(shape.length), ...shape.flatMap(long)]),
        add(106, [1, isWhole ? 24 : 5, 32, 1]),
        ...Object.entries(attributes).map(([key, value]) =>
          add(
            1962,
            [...[0, 0, 1, 4, 1, 24, 4, 0, 1].flatMap(short), ...name('VALUES'), ...name(key)],
            add(1963, long(value))[1],
          ),
        ),
      ];
      group(members, title, 'Var0.0');
      return members[0];
    });
    group(listed, 'group', kind);
  }
  let offset = 10 + 12 * elements.length;
  const directory = elements.flatMap(({ tag, ref, bytes }) => [
    ...short(tag),
    ...short(ref),
    ...long((offset += bytes.length) - bytes.length),
    ...long(bytes.length),
  ]);
  return Uint8Array.from([
    14,
    3,
    19,
    1,
    ...short(elements.length),
    ...long(0),
    ...directory,
    ...elements.flatMap(({ bytes }) => bytes),
  ]);
}

/** `datasets` is `{path below raw_data_1: {data, shape, attributes}}`. */
export async function hdf5(datasets) {
  const { FS } = await h5wasm.ready;
  const file = new h5wasm.File('/fixture.nxs', 'w');
  for (const [path, { data, shape = [data.length], attributes = {} }] of Object.entries(datasets)) {
    const names = `raw_data_1/${path}`.split('/');
    const parent = names
      .slice(0, -1)
      .reduce((above, name) => (above.keys().includes(name) ? above.get(name) : above.create_group(name)), file);
    const dataset = parent.create_dataset({ name: names.at(-1), data, shape, chunks: shape, compression: 'gzip' });
    for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, value, [1], '<i');
  }
  file.close();
  const bytes = FS.readFile('/fixture.nxs');
  FS.unlink('/fixture.nxs');
  return bytes;
}
