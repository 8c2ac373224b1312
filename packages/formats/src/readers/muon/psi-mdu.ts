/** PSI `.mdu`: header, settings, statistics, then tags, those of positron counters with their counts. Little-endian. */
import { JobError } from '@spindrift/core';
import { psiSetPoints, type Bytes, type MuonRun } from './run.js';

const POSITRON = 'P'.charCodeAt(0);
const TAG_BYTES = 60;
const MOST_BINS = 2 ** 21;

export function readPsiMdu(file: Bytes, warn: (message: string) => void): MuonRun {
  const version = file.text(0, 2);
  const int = (at: number): number => file.view.getInt32(at, true);
  file.require(0, 512, 'the header');
  const [header, settings, tagBytes, statistics] = [496, 500, 504, 508].map(int);
  if (header < 512 || settings < 40 || tagBytes < TAG_BYTES || statistics < 0)
    throw new JobError([], 'is damaged: the sizes of its blocks are impossible');
  file.require(header, settings + statistics, 'the settings and statistics');

  const code = int(header + 36);
  if (version !== 'M3' && ![25, 100, 200, 800].includes(code))
    throw new JobError([], `has the resolution code ${code}, where 25, 100, 200 or 800 is expected`);
  if (version !== 'T5')
    warn(`the bin width and t0 of ${version} files are unconfirmed; check them against the log book`);
  const factor = version === 'M3' ? 2 ** (int(176) + 8 - code) : int(176);

  const histograms: { start: number; lowest: number; highest: number; tag: number }[] = [];
  for (let i = 0, at = header + settings + statistics; i < (version === 'T5' ? 32 : 16); i++) {
    file.require(at, tagBytes, `tag ${i + 1}`);
    const [tag, lowest, highest] = [at, int(at + 40), int(at + 44)];
    at += tagBytes;
    if (file.bytes[tag + 12] !== POSITRON || highest <= lowest) continue;
    if (lowest < 0 || highest >= MOST_BINS)
      throw new JobError([], `is damaged: tag ${i + 1} has the bins ${lowest} to ${highest}`);
    file.require(at, 4 * (highest - lowest + 1), `the histogram of tag ${i + 1}`);
    histograms.push({ start: at, lowest, highest, tag });
    at += 4 * (highest - lowest + 1);
  }
  if (histograms.length === 0) throw new JobError([], 'holds no positron histogram');

  const bins = 1 + Math.max(...histograms.map(({ highest }) => highest));
  const counts = new Float64Array(histograms.length * bins);
  histograms.forEach(({ start, lowest, highest }, detector) => {
    for (let bin = lowest; bin <= highest; bin++) counts[detector * bins + bin] = int(start + 4 * (bin - lowest));
  });
  const converted = (offset: number): number[] =>
    histograms.map(({ tag }) => Math.floor((int(tag + offset) + 1) * factor) - 1);
  return {
    periods: 1,
    detectors: histograms.length,
    bins,
    counts,
    binWidth: version === 'M3' ? 625e-12 * 2 ** (code - 11) : code * 0.9765625e-12,
    t0: converted(48),
    firstGood: converted(52),
    lastGood: histograms.map(({ tag, highest }) => Math.min(highest, Math.floor(int(tag + 56) * factor))),
    ...psiSetPoints(file, 62),
  };
}
