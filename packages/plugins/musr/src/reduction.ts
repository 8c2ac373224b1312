/** From the histograms of one or more runs to an asymmetry. Refusals have their paths below `experiment.data`. */
import { JobError } from '@spindrift/core';
import type { MuonRun } from '@spindrift/formats';

type Range = readonly number[];
const SIDES = ['forward', 'backward'] as const;
type Side = (typeof SIDES)[number];

export interface Reduction {
  readonly forward?: readonly number[];
  readonly backward?: readonly number[];
  readonly alpha: number;
  readonly t0?: readonly number[];
  readonly bins?: Range;
  readonly pack: number;
  readonly background?: Readonly<Record<Side, Range>>;
  readonly deadTime: 'file' | 'none' | Float64Array;
  readonly period: number;
}

export interface NamedRun extends MuonRun {
  readonly path: string;
}

/** A reduction with every default settled, and checked against the runs. */
export interface Settled extends Reduction {
  readonly runs: readonly NamedRun[];
  readonly forward: readonly number[];
  readonly backward: readonly number[];
  readonly bins: Range;
}

function checkRuns(runs: readonly NamedRun[], { period, t0, deadTime }: Reduction): void {
  const [first] = runs;
  for (const { path, periods, detectors, binWidth, goodFrames } of runs) {
    if (detectors !== first.detectors || Math.abs(binWidth / first.binWidth - 1) > 1e-6)
      throw new JobError(
        ['file'],
        `${path} and ${first.path} cannot be summed: they differ in their detectors or bin widths`,
      );
    if (period > periods)
      throw new JobError(['period'], `${path} has ${periods} period(s), and so no period ${period}`);
    if (typeof deadTime !== 'string' && !(Number(goodFrames?.[period - 1]) > 0))
      throw new JobError(
        ['deadTime'],
        `${path} gives no count of frames, which the correction needs; use deadTime: none`,
      );
  }
  for (const [key, list] of Object.entries({ t0, deadTime })) {
    if (typeof list === 'object' && list.length !== first.detectors)
      throw new JobError(
        [key],
        `needs one value for each of the file's ${first.detectors} detectors, but has ${list.length}`,
      );
  }
}

function groupOf({ path, detectors, grouping }: NamedRun, reduction: Reduction, side: Side): readonly number[] {
  const number = SIDES.indexOf(side) + 1;
  const group =
    reduction[side] ?? grouping?.[reduction.period - 1].flatMap((own, i) => (own === number ? [i + 1] : []));
  if (!group?.length)
    throw new JobError([side], `is missing, and ${path} has no group ${number}; list detectors from 1 to ${detectors}`);
  const outside = group.find((detector) => detector > detectors);
  if (outside) throw new JobError([side], `there is no detector ${outside}; ${path} has 1 to ${detectors}`);
  return group;
}

export function settle(runs: readonly NamedRun[], reduction: Reduction): Settled {
  checkRuns(runs, reduction);
  const [forward, backward] = SIDES.map((side) => groupOf(runs[0], reduction, side));
  const used = [...forward, ...backward];
  const twice = used.findIndex((detector, i) => used.indexOf(detector) < i);
  if (twice >= 0)
    throw new JobError([twice < forward.length ? 'forward' : 'backward'], `detector ${used[twice]} is used twice`);

  /** The bins, counted from t0, that all histograms have within these limits. */
  const common = (limits: (run: MuonRun, index: number) => Range): Range =>
    runs.reduce(
      (range, run) =>
        used.reduce(([first, last], detector) => {
          const [from, to] = limits(run, detector - 1).map((bin) => bin - (reduction.t0 ?? run.t0)[detector - 1]);
          return [Math.max(first, from), Math.min(last, to)];
        }, range),
      [-Infinity, Infinity],
    );
  const length = Math.min(...runs.map((run) => run.bins));
  if (reduction.t0?.some((bin) => bin >= length))
    throw new JobError(['t0'], `lies outside the file, whose bins are 0 to ${length - 1}`);
  const stored = common((run) => [0, run.bins - 1]);
  const bins = reduction.bins ?? common((run, i) => [Math.max(0, run.firstGood[i]), run.lastGood[i]]);
  if (bins[0] > bins[1] || bins[0] < stored[0] || bins[1] > stored[1]) {
    const fault = reduction.bins
      ? `${bins.join(' to ')} is not a range in the file`
      : 'is missing, and the detectors have no good bins in common';
    throw new JobError(['bins'], `${fault}; counted from t0, it has the bins ${stored.join(' to ')}`);
  }
  if (reduction.pack > bins[1] - bins[0] + 1)
    throw new JobError(['pack'], `is more than the ${bins[1] - bins[0] + 1} bins in use`);
  for (const side of SIDES) {
    const [from, to] = reduction.background?.[side] ?? [0, 0];
    if (from > to || from < 0 || to >= length)
      throw new JobError(
        ['background', side],
        `${from} to ${to} is not a range in the file, whose bins are 0 to ${length - 1}`,
      );
  }
  return { ...reduction, runs, forward, backward, bins };
}

export function histogramOf({ counts, detectors, bins }: MuonRun, period: number, detector: number): Float64Array {
  const start = ((period - 1) * detectors + detector - 1) * bins;
  return counts.subarray(start, start + bins);
}

/** The raw bins `from` to `to` of one detector, as N/(1 − N·d/(binWidth·goodFrames)) for the dead time d. */
function corrected(
  run: NamedRun,
  { period, deadTime }: Reduction,
  detector: number,
  from: number,
  to: number,
): Float64Array {
  const counts = histogramOf(run, period, detector).subarray(from, to + 1);
  const times = deadTime === 'file' ? run.deadTimes?.[period - 1] : deadTime === 'none' ? undefined : deadTime;
  if (!times) return counts;
  const frames = run.goodFrames?.[period - 1] ?? 0;
  if (!(frames > 0))
    throw new JobError(['deadTime'], `${run.path} has dead times but no count of frames; use deadTime: none`);
  const lossPerCount = times[detector - 1] / (run.binWidth * frames);
  return counts.map((count, i) => {
    const loss = count * lossPerCount;
    if (loss <= 0.5) return count / (1 - loss);
    const where = `bin ${from + i} of detector ${detector} in ${run.path}`;
    throw new JobError(
      ['deadTime'],
      `implies a loss of ${Math.round(100 * loss)} % in ${where}, and above 50 % no correction holds; use deadTime: none`,
    );
  });
}

/** The packed counts of one group, and its background in a raw bin. */
function packedGroup(settled: Settled, side: Side, points: number): { sums: Float64Array; background: number } {
  const { runs, bins, pack } = settled;
  const sums = new Float64Array(points);
  let background = 0;
  for (const run of runs) {
    for (const detector of settled[side]) {
      const first = (settled.t0 ?? run.t0)[detector - 1] + bins[0];
      const counts = corrected(run, settled, detector, first, first + points * pack - 1);
      for (let point = 0, bin = 0; point < points; point++) for (let k = 0; k < pack; k++) sums[point] += counts[bin++];
      if (!settled.background) continue;
      const [from, to] = settled.background[side];
      background += corrected(run, settled, detector, from, to).reduce((sum, count) => sum + count) / (to - from + 1);
    }
  }
  return { sums, background };
}

/** Times are in seconds. */
export function reduce(
  settled: Settled,
): Record<'times' | 'values' | 'error' | 'background', number[]> & { dropped: number } {
  const {
    runs: [run],
    bins,
    pack,
    alpha,
  } = settled;
  const points = Math.floor((bins[1] - bins[0] + 1) / pack);
  const [forward, backward] = SIDES.map((side) => packedGroup(settled, side, points));
  const zeros = [...settled.forward, ...settled.backward].map((detector) => (settled.t0 ?? run.t0)[detector - 1]);
  const timeOfT0 =
    run.origin === undefined ? 0 : run.origin + (run.binWidth * zeros.reduce((sum, bin) => sum + bin)) / zeros.length;

  const [times, values, error]: number[][] = [[], [], []];
  for (let i = 0; i < points; i++) {
    const F = forward.sums[i] - pack * forward.background;
    const B = backward.sums[i] - pack * backward.background;
    const total = F + alpha * B;
    if (!(total > 0)) continue;
    times.push(timeOfT0 + (bins[0] + i * pack + (pack - 1) / 2) * run.binWidth);
    values.push((F - alpha * B) / total);
    error.push(
      (2 * alpha * Math.sqrt(B * B * Math.max(forward.sums[i], 1) + F * F * Math.max(backward.sums[i], 1))) /
        total ** 2,
    );
  }
  if (times.length === 0)
    throw new JobError([settled.background ? 'background' : 'bins'], 'leaves no point with counts');
  return {
    times,
    values,
    error,
    background: [forward.background, backward.background],
    dropped: points - times.length,
  };
}
