import { variable, type Reader, type Variable } from '@spindrift/core';
import { formatOf, readMuonRun } from './formats.js';

const list = (dim: string, values: ArrayLike<number>): Variable =>
  variable({ dims: [dim], shape: [values.length], unit: '1', values: Float64Array.from(values) });
const numbered = (dim: string, length: number, first: number): Variable =>
  list(
    dim,
    Array.from({ length }, (_, i) => first + i),
  );
const scalar = (name: string, value: number | undefined, unit: string): Record<string, Variable> =>
  value === undefined ? {} : { [name]: variable({ dims: [], shape: [], unit, values: Float64Array.of(value) }) };

const read: Reader['read'] = async ({ bytes }, { warn }) => {
  const { periods, detectors, bins, counts, t0, binWidth, temperature, field } = await readMuonRun(bytes, warn);
  return {
    variables: {
      period: numbered('period', periods, 1),
      detector: numbered('detector', detectors, 1),
      bin: numbered('bin', bins, 0),
      counts: variable({
        dims: ['period', 'detector', 'bin'],
        shape: [periods, detectors, bins],
        unit: '1',
        values: counts,
      }),
      t0: list('detector', t0),
      ...scalar('binWidth', 1e9 * binWidth, 'ns'),
      ...scalar('temperature', temperature, 'K'),
      ...scalar('field', field, 'mT'),
    },
    plots: [{ kind: 'lines', x: 'bin', y: ['counts'] }],
  };
};

export const muonReaders: readonly Reader[] = [
  {
    name: 'muon-run',
    summary: 'Muon histograms under any name: PSI .bin and .mdu, ISIS NeXus 1 and 2',
    extensions: [],
    recognises: ({ bytes }) => formatOf(bytes) !== undefined,
    read,
  },
  // A damaged run is refused as one, not as a text table.
  { name: 'muon-file', summary: 'Muon histograms: .mdu, .nxs', extensions: ['mdu', 'nxs', 'nxs_v2'], read },
];
