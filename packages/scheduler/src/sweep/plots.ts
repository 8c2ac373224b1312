import type { PlotHint, Variable } from '@spindrift/core';

/** More curves than this are easier to read as a map. */
const MOST_CURVES = 12;

/** The variables that a hint shows at every point. */
export function shownBy(hint: PlotHint): readonly string[] {
  return hint.kind === 'fit' || hint.kind === 'tracks' ? [] : 'z' in hint ? [hint.z] : hint.y;
}

/** A task's hints for its swept variables: single numbers become curves or maps over the sweep. */
export function sweptPlots(
  hints: readonly PlotHint[],
  variables: Readonly<Record<string, Variable | undefined>>,
  sweptDims: readonly string[],
): PlotHint[] {
  return hints.flatMap((hint): PlotHint[] => {
    if (hint.kind === 'tracks') return [hint];
    const y = shownBy(hint).filter((name) => variables[name]);
    const first = variables[y[0]];
    if (!first) return [];
    const long = first.dims.filter((_, d) => first.shape[d] > 1);
    const swept = long.filter((dim) => sweptDims.includes(dim));
    const maps = (x: string, over: string): PlotHint[] => y.map((z) => ({ kind: 'map', x, y: over, z }));
    const isMany = (dim: string): boolean => first.shape[first.dims.indexOf(dim)] > MOST_CURVES;
    if (swept.length === 0) return [hint];
    const last = swept[swept.length - 1];
    if (hint.kind === 'levels' && hint.x === undefined) return [{ ...hint, x: last }];
    if (swept.length === long.length || hint.kind === 'bars')
      return long.length === 2 && swept.length === 2 && isMany(swept[0])
        ? maps(last, swept[0])
        : [{ kind: 'lines', x: last, y, yLabel: hint.yLabel }];
    if (hint.kind === 'lines' && long.length === 2 && isMany(last) && variables[hint.x]?.dims.length === 1)
      return maps(hint.x, last).map((map) => (hint.reverse ? { ...map, reverse: true } : map));
    return [hint];
  });
}
