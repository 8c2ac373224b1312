/** The internal grid of one component, from its widths. */
import { JobError } from '@spindrift/core';
import { axisRange } from '@spindrift/epr';
import type { Bins } from './average/histogram.js';
import type { Target } from './average/kernel.js';
import { hasTails } from './average/line-shape.js';
import { TAPER, type Detection } from './detection.js';
import type { Search } from './model.js';
import type { Problem, Species } from './problem.js';
import { rangeOf, type Survey } from './survey.js';
import { FREE_GAMMA } from './units.js';

export interface Plan {
  readonly target: Target;
  /** Left out if the target gives the spectrum on the axis itself. */
  readonly bins?: Bins;
}

const MOST_BINS = 2 ** 21;
/** Lines without any width are shown this wide, as a share of the axis. */
const BARE_WIDTH = 1e-3;
const NO_CLASSES = { least: 0, unit: 1, ratio: 2, most: 0 };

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

function searchOf(
  { sweep, options, sample }: Problem,
  from: number,
  to: number,
  width: number,
  margin: number,
): Search {
  const { tolerance } = options;
  const accuracy = 0.15 * tolerance * width * FREE_GAMMA;
  return {
    frequency: sweep.fixed,
    from: Math.max(0, from),
    to: Math.max(to, from, 0) + 1e-4,
    accuracy,
    intensityAccuracy: tolerance,
    margin,
    shortest: (width / (sample === 'powder' ? 2 : 8)) * Math.sqrt(tolerance / 0.003),
  };
}

/** `steepest` bounds |∂ν_uv/∂B|. */
function shapesPlan(problem: Problem, { linewidth, molecule }: Species, axis: Float64Array, steepest: number): Plan {
  const { harmonic, modulation, phase, fixed } = problem.sweep;
  const { tolerance } = problem.options;
  const [from, to] = axisRange(axis);
  const full = linewidth.gaussian + linewidth.lorentzian;
  const shape = { ...linewidth, phase };
  const step = (full / steepest / (linewidth.lorentzian > 0 || linewidth.share ? 16 : 8)) * (tolerance / 0.003) ** 0.25;
  const padding = modulation / 2 + TAPER * step;
  // A derivative is taken on the axis by differences, unless an even grid has fewer points.
  const isOnGrid = modulation > 0 || (harmonic > 0 && (to - from + 2 * padding) / step < axis.length);
  const bins = isOnGrid ? binsOf(from - padding, to + padding, step, NO_CLASSES) : undefined;
  const fields = bins ? Float64Array.from({ length: bins.count }, (_, i) => bins.start + i * bins.step) : axis;
  const h = step / 8;
  // prettier-ignore
  const stencils = [[[0, 1]], [[-h, -0.5 / h], [h, 0.5 / h]], [[0, -2 / h ** 2], [-h, 1 / h ** 2], [h, 1 / h ** 2]]] as const;
  const margin = (hasTails(shape) ? 20 : 2.4) * full + (molecule.hasStrains ? fixed / 10 : 0);
  const width = full / FREE_GAMMA;
  const search = searchOf(problem, ...axisRange(fields.map(Math.abs)), width, margin);
  return {
    target: { kind: 'shapes', fields, stencil: stencils[bins ? 0 : harmonic], shape, search, width, tolerance },
    bins,
  };
}

export function planOf(problem: Problem, species: Species, axis: Float64Array, steepest: number, survey: Survey): Plan {
  if (!species.isConvolved) return shapesPlan(problem, species, axis, steepest);
  const { along, fixed, harmonic, modulation, phase } = problem.sweep;
  const { tolerance } = problem.options;
  const { gaussian, lorentzian, share = 0 } = species.linewidth;
  const [from, to] = axisRange(axis);
  // Lines far from the axis may be much stronger and broader than those that it shows.
  const near = species.molecule.hasStrains ? survey([Math.max(0, 2 * from - to), 2 * to - from]) : undefined;
  const strains = (near?.length === 0 ? survey() : (near ?? [])).map(({ strain }) => Math.sqrt(strain));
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
    ratio: 1 + 0.08 * Math.sqrt(Math.min(tolerance, 0.03) / 0.003),
    most: (reach / 2) ** 2,
  };
  const step = (width / (lorentzian > 0 || share > 0 ? 16 : 10)) * (tolerance / 0.003) ** 0.25;
  const bins = binsOf(low, high, step, classes);
  const target: Target =
    along === 'field'
      ? { kind: 'field', bins, width, tolerance, search: searchOf(problem, low, high, width, 0) }
      : { kind: 'frequency', bins, width, tolerance, field: fixed };
  return { target, bins };
}

/** A plan of an earlier run, if it serves as well as today's. Its bins then hold the same unbroadened spectrum. */
export function keptPlan(fresh: Plan, earlier?: Plan): Plan {
  const [now, then] = [fresh.target, earlier?.target];
  if (!earlier || !then || now.kind === 'shapes' || then.kind === 'shapes') return fresh;
  const fixedOf = (target: typeof now): number => (target.kind === 'field' ? target.search.frequency : target.field);
  const endOf = ({ start, step, count }: Bins): number => start + step * count;
  const moved = Math.max(then.bins.start - now.bins.start, endOf(now.bins) - endOf(then.bins));
  // Today's range includes a margin of several widths.
  const serves = fixedOf(now) === fixedOf(then) && Math.abs(now.width / then.width - 1) < 0.1 && moved < now.width / 2;
  return serves ? earlier : fresh;
}

export function detectionOf(
  { sweep: { harmonic, modulation, phase } }: Problem,
  { linewidth, isConvolved }: Species,
): Detection {
  return isConvolved ? { harmonic, modulation, phase, linewidth } : { harmonic, modulation, phase: 0 };
}
