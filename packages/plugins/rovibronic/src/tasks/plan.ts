/** Settles the populations and `jMax` of each molecule, cuts its band into units, and warns of what they find. */
import type { TaskContext } from '@spindrift/core';
import { takeCensus, turnoverOf, type Census, type Extent } from '../levels/census.js';
import { FIELD_TOLERANCE } from '../levels/fields.js';
import type { Level } from '../levels/levels.js';
import { automaticJMax, populationsOf, shareBeyond } from '../levels/populations.js';
import type { BandInput } from '../lines/band.js';
import type { Findings, Unit } from '../lines/kernels.js';
import { sizeOf, type Molecule, type Problem } from './problem.js';

export type Context = Omit<TaskContext, 'partial'>;

/** What a fit holds fixed for one molecule. */
export interface Choices {
  readonly extents: readonly Extent[];
  readonly jMax: number;
  highestF?: number;
  steps?: number[];
}

export interface Plan {
  readonly molecule: Molecule;
  readonly census: Census;
  readonly input: BandInput;
  readonly choices: Choices;
}

const MOST_UNITS = 16;
const UNIT_OPERATIONS = 2e8;
const LEAST_PURITY = 0.6;

function warnOfTurnover({ model }: Molecule, manifold: number, f: number, jMax: number, context: Context): void {
  const { name } = model.manifolds[manifold];
  context.warn(
    f <= jMax
      ? `the energies of ${name} turn over at J = ${f}, below options.jMax; the levels above are unphysical, and get no population`
      : `the energies of ${name} turn over at J = ${f}, above options.jMax but before the populations vanish; the partition function stops there`,
  );
}

/** `isWhole` says that the task wants all levels or lines, so that a low `jMax` earns a warning. */
export function planAll(problem: Problem, isWhole: boolean, context: Context): Promise<Plan[]> {
  const { temperatures, intensity, range } = problem;
  const frozen = context.frozen as Choices[] | undefined;
  return Promise.all(
    problem.molecules.map(async (molecule, i): Promise<Plan> => {
      const { model, weight } = molecule;
      const census = await takeCensus(model, temperatures, molecule.jMax, frozen?.[i].extents, context);
      const populations = populationsOf(model, census, temperatures, problem.populations, molecule.partition);
      const jMax = frozen?.[i].jMax ?? molecule.jMax ?? automaticJMax(model, census, temperatures);
      for (const [manifold, { turnover, isCutShort, fs }] of census.extents.entries()) {
        if (
          turnover !== undefined &&
          (turnover <= jMax || shareBeyond(model, census, temperatures, turnover - 3) > 1e-6)
        )
          warnOfTurnover(molecule, manifold, turnover, jMax, context);
        if (isCutShort)
          context.warn(
            `the partition function has not converged at J = ${fs.at(-1)}; check the rotational constants, or give system.partition and options.jMax`,
          );
      }
      const beyond = isWhole && molecule.jMax !== undefined ? shareBeyond(model, census, temperatures, jMax) : 0;
      if (beyond > 1e-3)
        context.warn(
          `jMax = ${jMax} cuts off ${Number((100 * beyond).toPrecision(2))} % of the population; raise options.jMax`,
        );
      const input = { model, weight, populations, intensity, jMax, range, minIntensity: 0, leastPopulation: 0 };
      return { molecule, census, input, choices: { ...frozen?.[i], extents: census.extents, jMax } };
    }),
  );
}

/** Units of about equal work. In a field all M share their reduced elements, so there is one. */
export function unitsOf({ molecule, input, choices }: Plan, { fields }: Problem): Unit[] {
  const last = Math.floor(input.jMax);
  if (fields) return [{ ...input, span: [0, last], fields: { ...fields, highestF: choices.highestF } }];
  const { levels, piece } = sizeOf({ ...molecule, jMax: last }, 0);
  const count = Math.min(MOST_UNITS, Math.ceil((last * levels * piece * (3 * piece + 100)) / UNIT_OPERATIONS) || 1);
  const endOf = (unit: number): number =>
    Math.round((last + 1) * (unit / count) ** (molecule.model.type === 'linear' ? 1 : 0.3));
  return Array.from({ length: count }, (_, unit): Unit => ({
    ...input,
    span: [endOf(unit), endOf(unit + 1) - 1],
  })).filter(({ span }) => span[0] <= span[1]);
}

export function heedFindings(
  { molecule, input, choices }: Plan,
  findings: readonly Findings[],
  context: Context,
): void {
  const lowest = findings.flatMap((own) => own.lowest);
  for (const [manifold, { initial }] of input.model.manifolds.entries()) {
    const f = turnoverOf(
      input.model,
      lowest.filter(([own]) => own === manifold).map(([, own, energy]) => [own, energy]),
    );
    if (f !== undefined && !initial) warnOfTurnover(molecule, manifold, f, input.jMax, context);
  }
  const basis = findings.at(0)?.basis;
  if (!basis) return;
  choices.highestF = basis.highestF;
  if (basis.change >= FIELD_TOLERANCE)
    context.warn(
      `the levels in the field still change by ${basis.change.toPrecision(2)} cm-1 with the basis at F = ${basis.highestF}; lower options.jMax`,
    );
}

export function warnOfPurity(levels: readonly Level[], context: Context): void {
  const mixed = levels.filter(({ purity }) => purity < LEAST_PURITY);
  if (mixed.length === 0) return;
  const worst = mixed.reduce((a, b) => (b.purity < a.purity ? b : a));
  const count = new Set(mixed.map(({ name }) => name)).size;
  context.warn(
    `${count} of the levels have a purity below ${LEAST_PURITY}, down to ${worst.purity.toFixed(2)} in ${worst.name}; their state and quantum numbers are only labels`,
  );
}

/** In a mixture a name begins with its molecule's, as in `N2: u 1 e 1`. Without one it is of the first molecule. */
export function splitName({ molecules }: Problem, name: string): { molecule: number; name: string } {
  const molecule = molecules.findIndex((own) => name.startsWith(`${own.name}: `));
  return molecule < 0 ? { molecule: 0, name } : { molecule, name: name.slice(molecules[molecule].name.length + 2) };
}

export const prefixOf = ({ molecules, lists }: Problem, name: string): string =>
  molecules.length + lists.length > 1 ? `${name}: ` : '';
