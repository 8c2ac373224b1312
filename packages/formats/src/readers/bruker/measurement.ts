/** What both of Bruker's formats hold, as variables. */
import { JobError, unitRatio, variable, type Data, type PlotHint, type Variable } from '@spindrift/core';
import { inMillitesla } from '../field-unit.js';

export interface Axis {
  readonly values: Float64Array;
  /** As the file spells it. */
  readonly unit: string;
}

export interface Measurement {
  /** The fastest first. */
  readonly axes: readonly Axis[];
  /** The real part of each channel, and any imaginary part. */
  readonly channels: readonly (readonly Float64Array[])[];
  readonly gigahertz?: number;
  readonly modulationMillitesla?: number;
}

/** Both ends are included. */
export function evenAxis(start: number, width: number, points: number, unit: string): Axis {
  const values = new Float64Array(points).map((_, i) => start + (width * i) / Math.max(1, points - 1));
  return { values, unit };
}

function abscissa({ values, unit }: Axis): Axis & { name: string } {
  const field = inMillitesla(values, unit);
  if (field) return { name: 'field', values: field, unit: 'mT' };
  // `frequency` is that of the microwaves.
  return { name: unitRatio(unit, 's') ? 'time' : unitRatio(unit, 'Hz') ? 'radioFrequency' : 'x', values, unit };
}

export function measurementData({ axes, channels, gigahertz, modulationMillitesla }: Measurement): Data {
  const [x, ...slices] = axes;
  const coordinates = [abscissa(x), ...slices.map((axis, i) => ({ ...axis, name: i > 0 ? 'slice2' : 'slice' }))];
  const variables: Record<string, Variable> = {};
  for (const { name, unit, values } of coordinates) {
    if (!values.every(Number.isFinite)) throw new JobError([], `its ${name} axis has values that are not finite`);
    variables[name] = variable({ dims: [name], shape: [values.length], unit, values });
  }

  const dims = coordinates.map(({ name }) => name).reverse();
  const shape = axes.map(({ values }) => values.length).reverse();
  const plots = channels.flatMap((parts, channel): PlotHint[] => {
    const stem = channel > 0 ? `spectrum${channel + 1}` : 'spectrum';
    const names = parts.length > 1 ? [`${stem}Real`, `${stem}Imag`] : [stem];
    names.forEach((name, i) => (variables[name] = variable({ dims, shape, unit: '1', values: parts[i] })));
    const along = coordinates[0].name;
    return shape.length === 2 && shape[0] > 20
      ? names.map((z) => ({ kind: 'map', x: along, y: 'slice', z }))
      : [{ kind: 'lines', x: along, y: names }];
  });

  const scalar = (value: number, unit: string): Variable =>
    variable({ dims: [], shape: [], unit, values: Float64Array.of(value) });
  // A console without a frequency counter writes 0 or −1.
  if (gigahertz !== undefined && gigahertz > 0) variables.frequency = scalar(gigahertz, 'GHz');
  if (modulationMillitesla !== undefined && modulationMillitesla >= 0)
    variables.modulation = scalar(modulationMillitesla, 'mT');
  return { variables, plots };
}
