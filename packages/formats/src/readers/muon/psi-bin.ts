/** PSI `.bin`: a header of 1024 bytes, then Int32 histograms padded to whole records. Little-endian. */
import { JobError } from '@spindrift/core';
import { psiSetPoints, type Bytes, type MuonRun } from './run.js';

const HEADER = 1024;

export function readPsiBin(file: Bytes): MuonRun {
  file.require(0, HEADER, 'the header');
  const { view } = file;
  const short = (at: number): number => view.getInt16(at, true);
  const size = (at: number): number => view.getUint16(at, true);
  const [bins, detectors] = [size(28), size(30)];
  const stored = size(130) * size(132);
  if (detectors < 1 || detectors > 16 || bins < 1 || stored < bins)
    throw new JobError(
      [],
      `is damaged: its header gives ${detectors} histograms of ${bins} bins in records of ${stored}`,
    );
  file.require(HEADER, 4 * ((detectors - 1) * stored + bins), `${detectors} histograms of ${bins} bins`);

  const counts = new Float64Array(detectors * bins);
  for (let detector = 0; detector < detectors; detector++) {
    const start = HEADER + 4 * detector * stored;
    for (let bin = 0; bin < bins; bin++) counts[detector * bins + bin] = view.getInt32(start + 4 * bin, true);
  }
  const each = (at: number): number[] => Array.from({ length: detectors }, (_, i) => short(at + 2 * i));
  return {
    periods: 1,
    detectors,
    bins,
    counts,
    binWidth: 1e-6 * view.getFloat32(1012, true) || 78.125e-12 * 2 ** short(2),
    t0: each(458),
    firstGood: each(490),
    lastGood: each(522),
    ...psiSetPoints(file, 148),
  };
}
