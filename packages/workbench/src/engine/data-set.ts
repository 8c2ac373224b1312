import type { DataResult, FitData, Task } from '@spindrift/core';

/**
 * How a fit is to take a file. A table that does not name the task's variables is taken as the task's first curve, in
 * `columns` that the user can correct. A variable with no unit has an arbitrary scale in a measurement.
 */
export function dataSetOf(file: string, { variables, provenance }: DataResult, { plots, outputs }: Task): FitData {
  const [curve] = plots.flatMap((plot) => (plot.kind === 'lines' ? [[plot.x, plot.y[0]]] : []));
  if (!curve) return { file };
  const scale = outputs[curve[1]]?.unit === '1' && { scale: true };
  if (provenance.reader !== 'table' || curve[0] in variables) return { file, ...scale };
  const columns = Object.values(variables).flatMap(({ unit, error }, index) => {
    const name = curve.at(index) ?? 'skip';
    const own = unit || (outputs[name]?.unit ?? '1');
    return [{ name, ...(own !== '1' && { unit: own }) }, ...(error ? [{ name: index === 1 ? 'sigma' : 'skip' }] : [])];
  });
  return { file, columns, ...scale };
}
