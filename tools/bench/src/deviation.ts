function peak(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** The largest difference over the baseline's peak. With `shapeOnly`, ours is first scaled to that peak. */
export function deviation(ours: ArrayLike<number>, baseline: ArrayLike<number>, shapeOnly = false): number {
  if (ours.length !== baseline.length) {
    throw new Error(`we computed ${ours.length} values and the baseline ${baseline.length}`);
  }
  const scale = shapeOnly ? peak(baseline) / peak(ours) : 1;
  return peak(Float64Array.from(ours, (value, i) => scale * value - baseline[i])) / peak(baseline);
}
