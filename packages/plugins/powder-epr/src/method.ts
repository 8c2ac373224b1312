/** Takes the cheapest method that agrees with a better one at a few directions. */
import { largestDifference } from '@spindrift/epr';
import type { Averager } from './averager.js';
import { costOf, hybridOf, isExact } from './ladder.js';
import type { Method, Molecule } from './system/molecule.js';
import { gridViews } from './system/sample.js';

const DIRECTIONS = 4;
/** In cubes of states: a check that costs next to nothing, and the dearest one. */
const [CHEAP_CHECK, DEAREST_CHECK] = [1e5, 6e7];
/** The dearest method that a powder climbs to for an error just above the tolerance. Larger errors are worth more. */
const DEAREST_POWDER = 4e6;

/** Two methods whose difference, times `factor`, is about the error of a third. */
interface Check {
  readonly methods: readonly [Method, Method];
  readonly factor: number;
}

function checkOf(molecule: Molecule, method: Method): Check {
  const { separable } = molecule;
  const first = separable.length - method.apart.length;
  let last = Math.min(first + 1, separable.length);
  while (last < separable.length && costOf(molecule, hybridOf(molecule, last + 1)) <= CHEAP_CHECK) last++;
  // Errors are of third order in the couplings, and those of different nuclei add in squares.
  const weightTo = (end: number): number => separable.slice(first, end).reduce((sum, { reach }) => sum + reach ** 6, 0);
  const factor = Math.sqrt(weightTo(Infinity) / weightTo(last)) || 1;
  const rough = hybridOf(molecule, 0);
  const next = separable[first]?.entry;
  const checks: Check['methods'][] = [
    [method, hybridOf(molecule, last)],
    // The next nuclei beside the bare electrons.
    [
      method.treatment === 'perturbation' ? method : rough,
      { apart: rough.apart.filter((entry) => entry !== next), treatment: 'hybrid' },
    ],
  ];
  // Where even that is too large, the gain of the hybrid over perturbation theory bounds what is left.
  const lastResort: Check['methods'] = [{ ...rough, treatment: 'perturbation' }, rough];
  return { methods: checks.find(([, better]) => costOf(molecule, better) <= DEAREST_CHECK) ?? lastResort, factor };
}

export async function chooseMethod(averager: Averager): Promise<{ method: Method; methodError: number }> {
  const { molecule, ladder } = averager.species;
  const { tolerance } = averager.problem.options;
  const all = averager.views ?? gridViews({ kind: 'spiral', size: DIRECTIONS });
  const count = Math.min(all.length, DIRECTIONS);
  const directions = Array.from({ length: count }, (_, part) => ({
    view: all[Math.floor(((part + 0.5) * all.length) / count)].view,
    weight: 1,
    part,
  }));
  const known = new Map<string, { curve: Float64Array; peak: number }[]>();
  const spectraOf = async (method: Method) => {
    const key = JSON.stringify(method);
    if (!known.has(key)) {
      averager.distribute(method, 0, false);
      const sum = await averager.sumOf(
        averager.blocks.map((_, block) => ({ block, directions })),
        false,
      );
      known.set(
        key,
        directions.map(({ part }) => averager.shown(new Map([...sum].filter(([each]) => each === part)))),
      );
    }
    return known.get(key) ?? [];
  };

  for (let rung = 0; ; rung++) {
    const [method, next] = [ladder.rungs[rung], ladder.rungs[rung + 1] as Method | undefined];
    if (isExact(method)) return { method, methodError: 0 };
    const { methods, factor } = checkOf(molecule, method);
    const [own, better] = [await spectraOf(methods[0]), await spectraOf(methods[1])];
    const peak = Math.max(...better.map((each) => each.peak));
    const methodError =
      (factor * Math.max(...own.map(({ curve }, i) => largestDifference(curve, better[i].curve)))) / (peak || 1);
    const dearest = Math.min(
      DEAREST_CHECK,
      averager.problem.sample === 'powder' ? (DEAREST_POWDER * methodError) / tolerance : Infinity,
    );
    if (methodError <= tolerance || !next || costOf(molecule, next) > Math.max(dearest, costOf(molecule, method)))
      return { method, methodError };
  }
}
