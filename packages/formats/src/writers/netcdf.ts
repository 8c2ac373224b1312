/** NetCDF-4: an HDF5 file whose dimensions are dimension scales (Unidata, "The NetCDF-4 Format"). */
import type { OutputFormat, DataResult } from '@spindrift/core';
import type { Dataset, File } from 'h5wasm';
import { loadHdf5 } from '../hdf5.js';
import { uniqueNames } from './names.js';

/** The library knows a dimension without a coordinate by these very words. */
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable.';
/** And by this prefix a variable that has a dimension's name without being its coordinate. */
const NOT_A_COORDINATE = '_nc4_non_coord_';

const legal = (name: string): string =>
  name
    .trim()
    .replace(/[/\p{Cc}]/gu, '_')
    .replace(/^(?![\p{L}\d_])/u, '_');

function fill(file: File, { format, solver, task, variables, plots, warnings, provenance }: DataResult): void {
  const entries = Object.entries(variables);
  const sizes = new Map(entries.flatMap(([, { dims, shape }]) => dims.map((dim, i) => [dim, shape[i]] as const)));
  const isCoordinate = (name: string): boolean =>
    variables[name]?.dims.length === 1 && variables[name].dims[0] === name;
  const unique = uniqueNames([]);
  const scales = new Map([...sizes.keys()].map((dim) => [dim, unique(legal(dim))]));
  const own = (name: string): string => scales.get(name) ?? unique(legal(name));
  const names = new Map(entries.map(([name]) => [name, own(name)]));
  const labelNames = new Map(
    entries.flatMap(([name, { labels }]) => (labels ? [[name, unique(`${names.get(name)}_labels`)] as const] : [])),
  );

  const attachments: [Dataset, readonly string[]][] = [];
  const create = (name: string, data: Float64Array | string[], shape: readonly number[]): Dataset =>
    file.create_dataset({ name, data, shape: [...shape], dtype: Array.isArray(data) ? 'S' : '<d', track_order: true });
  for (const [dim, scale] of scales) {
    const size = sizes.get(dim) ?? 0;
    if (!isCoordinate(dim))
      create(scale, new Float64Array(size), [size]).make_scale(BARE_DIMENSION + String(size).padStart(10));
  }
  for (const [key, { dims, shape, unit, values, error, labels }] of entries) {
    const name = names.get(key) ?? key;
    const dataset = create(scales.has(key) && !isCoordinate(key) ? NOT_A_COORDINATE + name : name, values, shape);
    if (isCoordinate(key)) dataset.make_scale(name);
    else attachments.push([dataset, dims]);
    if (unit !== '') dataset.create_attribute('units', unit);
    const labelled = dims.flatMap((dim) => (dim === key ? [] : (labelNames.get(dim) ?? [])));
    if (labelled.length > 0) dataset.create_attribute('coordinates', labelled.join(' '));
    if (labels) attachments.push([create(labelNames.get(key) ?? '', [...labels], shape), dims]);
    if (!error) continue;
    const errorName = unique(`${name}_error`);
    dataset.create_attribute('ancillary_variables', errorName);
    const errors = create(errorName, error, shape);
    errors.create_attribute('long_name', `standard error of ${name}`);
    if (unit !== '') errors.create_attribute('units', unit);
    attachments.push([errors, dims]);
  }
  for (const [dataset, dims] of attachments) dims.forEach((dim, i) => dataset.attach_scale(i, `/${scales.get(dim)}`));

  file.create_attribute('format', format, [1], '<i');
  const asText = Object.entries({ plots, warnings, provenance }).map(([key, value]) => [key, JSON.stringify(value)]);
  for (const [key, value] of [['solver', solver ?? ''], ['task', task], ...asText]) file.create_attribute(key, value);
}

export const netcdf: OutputFormat = {
  ending: '.nc',
  check: async () => void (await loadHdf5('NetCDF output')),
  async write(result) {
    const { File, disk } = await loadHdf5('NetCDF output');
    const path = '/spindrift-result.nc';
    const file = new File(path, 'w', { track_order: true });
    try {
      fill(file, result);
    } finally {
      file.close();
    }
    const bytes = disk.readFile(path);
    disk.unlink(path);
    return bytes;
  },
};
