/** The first-order changes of a task's variables towards its neighbours in a fit, without further diagonalisations. */
import { BOHR, BOLTZMANN, type Context } from '@spindrift/magnetic-response';
import type { Plan } from '../methods/plan.js';
import { changesG, differenceOf, ratioOf } from '../system/difference.js';
import { largestMoment, type Molecule } from '../system/molecule.js';
import { hasOneG, invariances, isAtLeast, seenFrom, symmetryOf } from '../system/symmetry.js';
import type { Part, ThermalProblem } from './problem.js';
import { addTo, layoutOf, ROW, rowOf, type Quantity, type Request } from './request.js';
import { solve, type Observable, type Solution, type Variables } from './solve.js';

/** A neighbour changes a component by `factor` times one of the changes, or not at all. */
type Share = { readonly change: number; readonly factor: number } | 'none';

/** In kT/μ: the step in field over which the change of dM/dB is taken from those of M. */
const FIELD_STEP = 1e-3;

function isAlike(a: ThermalProblem, b: ThermalProblem): boolean {
  const same = (x: Float64Array, y: Float64Array): boolean =>
    x.length === y.length && x.every((value, i) => value === y[i]);
  const rest = ({ direction, staticField, options, parts }: ThermalProblem): string =>
    JSON.stringify([direction, staticField, options, parts.length]);
  return same(a.fields, b.fields) && same(a.temperatures, b.temperatures) && rest(a) === rest(b);
}

/** Whether the neighbour keeps every symmetry that the plan relies on. */
function staysWithin({ direction, options }: ThermalProblem, { molecule, plan }: Part, neighbour: Part): boolean {
  if (plan.method === 'lanczos') return false;
  if (plan.method === 'multiplets')
    return neighbour.plan.method === 'multiplets' && hasOneG(molecule) && hasOneG(neighbour.molecule);
  const blocksOf = ({ symmetric }: Plan): string =>
    JSON.stringify(symmetric?.map(({ block, copies }, b) => [b === 0 && block.irrep.group, block.isReal, copies]));
  if (plan.symmetric && blocksOf(plan) !== blocksOf(neighbour.plan)) return false;
  const moved = (): Molecule => seenFrom(neighbour.molecule, plan.frame);
  const isFolded = !direction && isAtLeast(plan.symmetry, options.grid ? 'isotropic' : 'quadrant');
  return isFolded ? isAtLeast(symmetryOf(moved()), plan.symmetry) : !plan.keepsM || invariances(moved()).axial;
}

/** The distinct changes of one component. A neighbour that breaks a symmetry has none: the first order cannot lead away from it. */
function changesOf(
  problem: ThermalProblem,
  neighbours: readonly ThermalProblem[],
  index: number,
): { under: Molecule[]; shares: (Share | undefined)[] } {
  const { molecule, plan } = problem.parts[index];
  const known: { numbers: number[]; molecule: Molecule }[] = [];
  const shares = neighbours.map((neighbour): Share | undefined => {
    const difference = isAlike(problem, neighbour)
      ? differenceOf(neighbour.parts[index].molecule, molecule)
      : undefined;
    if (!difference) return undefined;
    if (difference.numbers.every((value) => value === 0)) return 'none';
    if (problem.staticField && changesG(difference.molecule)) return undefined;
    if (!staysWithin(problem, problem.parts[index], neighbour.parts[index])) return undefined;
    for (const [change, { numbers }] of known.entries()) {
      const factor = ratioOf(difference.numbers, numbers);
      if (factor !== undefined) return { change, factor };
    }
    return { change: known.push(difference) - 1, factor: 1 };
  });
  return { under: known.map((change) => seenFrom(change.molecule, plan.frame)), shares };
}

/** `finish` may use the row of `quantity` and, if `usesSlope`, that of dM/dB. */
export async function changesTowards<Problem extends ThermalProblem, Name extends string>(
  problem: Problem,
  neighbours: readonly Problem[],
  task: {
    observable: Observable;
    quantity: Quantity;
    usesSlope?: boolean;
    finish(problem: Problem, sums: Solution['sums']): Variables<Name>;
  },
  context: Context,
): Promise<(Variables<Name> | undefined)[]> {
  const { parts, temperatures } = problem;
  const changes = parts.map((_, index) => changesOf(problem, neighbours, index));
  const isKnown = (n: number): boolean => changes.every(({ shares }) => shares[n] !== undefined);
  if (!neighbours.some((_, n) => isKnown(n))) return [];
  const observe = (index: number): Observable => ({
    ...task.observable,
    changes: changes[index].under.length > 0 ? { of: task.quantity, under: changes[index].under } : undefined,
  });
  const { sums } = await solve(problem, observe, context);
  const step =
    (FIELD_STEP * BOLTZMANN * temperatures.reduce((a, b) => Math.min(a, b))) /
    BOHR /
    Math.max(1e-3, ...parts.map(({ molecule }) => largestMoment(molecule)));
  const beside: Solution['sums'][] = [];
  for (const sign of task.usesSlope && changes.some(({ under }) => under.length > 0) ? [1, -1] : [])
    beside.push(
      (await solve({ ...problem, fields: problem.fields.map((field) => field + sign * step) }, observe, context)).sums,
    );

  const base = task.finish(problem, sums);
  const towards = (neighbour: Problem, n: number): Variables<Name> => {
    const moved = sums.map((fields, c) => {
      const share = changes[c].shares[n] as Share;
      if (share === 'none') return fields;
      const request: Request = { ...observe(c), temperatures };
      const row = layoutOf(request, parts[c].molecule).changes;
      return fields.map((own, f) => {
        const copy = own.slice(0, row * temperatures.length);
        addTo(rowOf(copy, ROW[task.quantity], request), rowOf(own, row + share.change, request), share.factor);
        for (const [side, near] of beside.entries())
          addTo(
            rowOf(copy, ROW.slopes, request),
            rowOf(near[c][f], row + share.change, request),
            ((1 - 2 * side) * share.factor) / (2 * step),
          );
        return copy;
      });
    });
    const variables = task.finish(neighbour, moved);
    for (const name of Object.keys(variables) as Name[]) addTo(variables[name], base[name], -1);
    return variables;
  };
  return neighbours.map((neighbour, n) => (isKnown(n) ? towards(neighbour, n) : undefined));
}
