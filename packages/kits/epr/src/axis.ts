const DEFAULT_POINTS = 1024;

export function axisRange(axis: Float64Array): [number, number] {
  let [from, to] = [Infinity, -Infinity];
  for (let i = 0; i < axis.length; i++) {
    if (axis[i] < from) from = axis[i];
    if (axis[i] > to) to = axis[i];
  }
  return [from, to];
}

/**
 * An axis with round ends that holds lines within the given ranges and of the given width, both as values and as a job
 * would write it. `scale` is the internal value of one `unit`.
 */
export function defaultAxis(
  ranges: readonly (readonly [number, number])[],
  width: number,
  unit: string,
  scale: number,
): { values: Float64Array; written: { from: string; to: string; points: number } } {
  const [low, high] = [Math.min(...ranges.map(([from]) => from)), Math.max(...ranges.map(([, to]) => to))];
  const margin = 0.2 * (high - low) + 6 * width;
  const step = 10 ** Math.floor(Math.log10((high - low + 2 * margin) / scale / 10));
  const from = Number((Math.floor(Math.max(0, low - margin) / scale / step) * step).toPrecision(14));
  const to = Number((Math.ceil((high + margin) / scale / step) * step).toPrecision(14));
  return {
    values: Float64Array.from(
      { length: DEFAULT_POINTS },
      (_, i) => scale * (from + ((to - from) * i) / (DEFAULT_POINTS - 1)),
    ),
    written: { from: `${from} ${unit}`, to: `${to} ${unit}`, points: DEFAULT_POINTS },
  };
}

/** Widens a range that is much narrower than the lines, since derivatives on it would drown in rounding. */
export function shownRange(
  [from, to]: readonly [number, number],
  lines: readonly [number, number],
  width: number,
): { from: number; to: number } {
  const missing = Math.max(0, Math.max(width, (lines[1] - lines[0]) / 10) - (to - from));
  return { from: from - missing / 2, to: to + missing / 2 };
}
