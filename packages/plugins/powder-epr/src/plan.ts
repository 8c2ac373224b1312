/** The internal grid of one component, from its widths. */
import { JobError } from '@spindrift/core';
import { axisRange } from '@spindrift/epr';
import type { Bins } from './average/histogram.js';
import type { Target } from './average/kernel.js';
import { hasTails } from './average/shapes.js';
import { TAPER, type Detection } from './detection.js';
import type { Line, Search } from './model.js';
import type { Problem, Species } from './problem.js';
import { rangeOf } from './survey.js';
import { FREE_GAMMA } from './units.js';

export interface Plan {
  readonly target: Target;
  /** Left out if the target's fields are the axis itself. */
  readonly bins?: Bins;
  /** The FWHM of the narrowest line, in the unit of the axis. */
  readonly width: number;
}

const MOST_BINS = 2 ** 21;
/** Lines without any width are shown this wide, as a share of the axis. */
const BARE_WIDTH = 1e-3;
const NO_CLASSES = { least: 0, unit: 1, most: 0 };

function binsOf(from: number, to: number, longest: number, classes: Bins['classes']): Bins {
  // Round steps keep the bins in place while a fit moves the widths.
  const step = 2 ** Math.floor(Math.log2(longest));
  const start = step * (Math.floor(from / step) - 8);
  const count = Math.ceil((to - start) / step) + 8;
  if (!(count <= MOST_BINS))
    throw new JobError(
      ['experiment', 'linewidth'],
      'is too small for the range of the axis; raise it, or shorten the axis',
    );
  return { start, step, count, classes };
}

function searchOf({ sweep, options }: Problem, from: number, to: number, width: number, margin: number): Search {
  const { tolerance } = options;
  const accuracy = 0.05 * tolerance * width * FREE_GAMMA;
  return {
    frequency: sweep.fixed,
    from: Math.max(0, from),
    to: Math.max(to, from, 0) + 1e-4,
    accuracy,
    intensityAccuracy: tolerance,
    margin,
    shortest: width / 8,
  };
}

/** `steepest` bounds |∂ν_uv/∂B|. */
function shapesPlan(problem: Problem, { linewidth, blocks }: Species, axis: Float64Array, steepest: number): Plan {
  const { harmonic, modulation, phase, fixed } = problem.sweep;
  const [from, to] = axisRange(axis);
  const full = linewidth.gaussian + linewidth.lorentzian;
  const shape = { ...linewidth, phase };
  const step =
    (full / steepest / (linewidth.lorentzian > 0 || linewidth.share ? 16 : 8)) *
    (problem.options.tolerance / 0.003) ** 0.25;
  const padding = modulation / 2 + TAPER * step;
  const bins = harmonic > 0 ? binsOf(from - padding, to + padding, step, NO_CLASSES) : undefined;
  const fields = bins ? Float64Array.from({ length: bins.count }, (_, i) => bins.start + i * bins.step) : axis;
  const margin = (hasTails(shape) ? 20 : 2.2) * full + (blocks[0].strains ? fixed / 10 : 0);
  const search = searchOf(problem, ...axisRange(fields.map(Math.abs)), full / FREE_GAMMA, margin);
  return { target: { kind: 'shapes', fields, shape, search }, bins, width: full / FREE_GAMMA };
}

export function planOf(
  problem: Problem,
  species: Species,
  axis: Float64Array,
  steepest: number,
  survey: () => Line[],
): Plan {
  if (!species.isConvolved) return shapesPlan(problem, species, axis, steepest);
  const { along, fixed, harmonic, modulation, phase } = problem.sweep;
  const { gaussian, lorentzian, share = 0 } = species.linewidth;
  const [from, to] = axisRange(axis);
  const strains = species.blocks[0].strains ? survey().map(({ strain }) => Math.sqrt(strain)) : [];
  const [narrowest, widest] = strains.length > 0 ? rangeOf(strains) : [0, 0];
  const typical = strains.sort((a, b) => a - b)[strains.length >> 1] ?? 0;
  const isBare = gaussian + lorentzian === 0;
  const width =
    Math.max(Math.hypot(gaussian, narrowest / 2) + lorentzian, isBare ? typical / 30 : 0) ||
    BARE_WIDTH * (to - from || to || 1);
  const broadest = Math.hypot(width, Math.min(widest, 10 * typical + (to - from)));

  const tails = (harmonic === 0 ? 200 : 60) * (share > 0 ? Math.hypot(gaussian, typical) : lorentzian);
  const reach = modulation / 2 + 4 * Math.hypot(broadest, gaussian) + tails;
  let [low, high] = [from - reach, to + reach];
  if (phase !== 0) {
    const [first, last] = rangeOf([from, to, ...survey().map(({ position }) => position)]);
    const margin = Math.max(reach, (last - first) / 5);
    [low, high] = [first - margin, last + margin];
  }
  const classes = {
    least: isBare ? width ** 2 : 0,
    unit: (isBare ? width : Math.hypot(gaussian, lorentzian / 2)) ** 2,
    most: (reach / 2) ** 2,
  };
  const step = (width / (lorentzian > 0 || share > 0 ? 16 : 10)) * (problem.options.tolerance / 0.003) ** 0.25;
  const bins = binsOf(low, high, step, classes);
  const target: Target =
    along === 'field'
      ? { kind: 'field', bins, search: searchOf(problem, low, high, width, 0) }
      : { kind: 'frequency', bins, field: fixed };
  return { target, bins, width };
}

export function detectionOf(
  { sweep: { harmonic, modulation, phase } }: Problem,
  { linewidth, isConvolved }: Species,
): Detection {
  return isConvolved ? { harmonic, modulation, phase, linewidth } : { harmonic, modulation, phase: 0 };
}
