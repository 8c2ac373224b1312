import type { Vector } from '@spindrift/core';

export interface OvfGrid {
  /** The vectors along x, y and z; x runs fastest. */
  readonly nodes: Vector;
  readonly steps: Vector;
  /** Of `steps`. */
  readonly unit: string;
}

/** OVF 2.0 in Binary 8, with a segment for each field of unit vectors. A title is one line. */
export function* writeOvf(
  { nodes, steps, unit }: OvfGrid,
  segments: readonly { title: string; vectors: Float64Array }[],
): Generator<Uint8Array> {
  const lines = (...all: string[]): Uint8Array => new TextEncoder().encode(all.map((line) => `# ${line}\n`).join(''));
  const mesh = ['x', 'y', 'z'].flatMap((axis, d) =>
    Object.entries({ min: 0, max: nodes[d] * steps[d], base: steps[d] / 2, stepsize: steps[d], nodes: nodes[d] }).map(
      ([key, value]) => `${axis}${key}: ${value}`,
    ),
  );
  const header = [
    'meshtype: rectangular',
    `meshunit: ${unit}`,
    'valuedim: 3',
    'valuelabels: spin_x spin_y spin_z',
    'valueunits: 1 1 1',
    ...mesh,
  ];
  yield lines('OOMMF OVF 2.0', `Segment count: ${segments.length}`);
  for (const { title, vectors } of segments) {
    yield lines('Begin: Segment', 'Begin: Header', `Title: ${title}`, ...header, 'End: Header', 'Begin: Data Binary 8');
    const bytes = new Uint8Array(8 * (vectors.length + 1) + 1).fill(10, -1);
    const view = new DataView(bytes.buffer);
    view.setFloat64(0, 123456789012345, true);
    vectors.forEach((value, i) => view.setFloat64(8 * (i + 1), value, true));
    yield bytes;
    yield lines('End: Data Binary 8', 'End: Segment');
  }
}
