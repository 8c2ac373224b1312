/** V = Σ_L (−z_L) e²/(4πε₀) (1 − σₖ)⟨rᵏ⟩/R_L^(k+1) Σ_q Cᵏ_q*(R̂_L) Cᵏ_q */
import { below, constants, JobError, quoted, suggest, unitScale, vectorOf } from '@spindrift/core';
import type { JobPath, ReadFile, Vector } from '@spindrift/core';
import { neighboursOf, readCharges, readCif } from '@spindrift/formats';
import { parametersOf, ranksOf, type FreeIon } from '@spindrift/ions';
import { frameAlong, WAVENUMBER } from '@spindrift/magnetic-response';
import { wignerSmallD } from '@spindrift/numerics';
import { readOnce } from './files.js';
import type { TermOf } from './schema.js';

type Keys = TermOf<'point-charges'>;

/** Lengths are in Å. */
interface Charge {
  readonly charge: number;
  readonly position: Vector;
  readonly displacement: number;
  readonly path: JobPath;
  readonly name: string;
}

const ANGSTROM = 1e-10;
const NEAREST = 0.5;
const HARTREE = unitScale('hartree', 'energy') / WAVENUMBER;

async function chargesOfCrystal(
  { site, cutoff, charges = {} }: Keys,
  file: string,
  readFile: ReadFile,
): Promise<Charge[]> {
  const crystal = await readOnce(readFile, `cif ${file}`, async () => readCif(await readFile(file), file));
  const labels = crystal.sites.map(({ label }) => label);
  if (site === undefined)
    throw new JobError(['site'], `is missing; a CIF file needs the ion's label, such as ${labels[0]}`);
  if (cutoff === undefined) throw new JobError(['cutoff'], 'is missing; a CIF file needs one, such as "3 angstrom"');
  if (!labels.includes(site))
    throw new JobError(['site'], `${file} has no site ${quoted(site)}; ${suggest(site, labels.slice(0, 40))}`);
  if (Array.isArray(charges))
    throw new JobError(['charges'], 'beside a CIF file it gives the charge of each label or element, as in {O: -2}');
  const names = [...new Set([...labels, ...crystal.sites.map(({ element }) => element)])];
  const unknown = Object.keys(charges).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new JobError(
      ['charges', unknown],
      `is no label or element of ${file}; ${suggest(unknown, names.slice(0, 40))}`,
    );
  const given = new Map(Object.entries(charges));
  const neighbours = below(['cutoff'], () =>
    neighboursOf(crystal, crystal.sites[labels.indexOf(site)], cutoff / ANGSTROM),
  );
  if (neighbours.length === 0) throw new JobError(['cutoff'], `no atom of ${file} lies so near to ${site}`);
  return neighbours.map(({ site: { label, element, oxidation, occupancy }, position }) => {
    const charge = given.get(label) ?? given.get(element) ?? oxidation;
    if (charge === undefined)
      throw new JobError(
        ['charges'],
        `${file} has no oxidation number for ${label}; give its charge, as in {${element}: -1}`,
      );
    return { charge: charge * occupancy, position, displacement: 0, path: ['file'], name: `${label} of ${file}` };
  });
}

async function chargesOf(keys: Keys, readFile: ReadFile): Promise<Charge[]> {
  const { file, charges, spherical = false } = keys;
  const isCrystal = file !== undefined && /\.m?cif$/i.test(file);
  if (spherical && (isCrystal || file === undefined))
    throw new JobError(['spherical'], 'belongs to a file that lists charges');
  if (isCrystal) return chargesOfCrystal(keys, file, readFile);
  const stray = (['site', 'cutoff'] as const).find((key) => keys[key] !== undefined);
  if (stray) throw new JobError([stray], 'belongs to a "file" whose name ends in .cif');
  if (file !== undefined) {
    if (charges) throw new JobError(['charges'], 'stands in place of a file of charges; give only one of them');
    const listed = await readOnce(readFile, `charges ${spherical} ${file}`, async () =>
      readCharges(await readFile(file), file, spherical),
    );
    return listed.map((charge) => ({ ...charge, path: ['file'], name: `the charge at ${file}:${charge.line}` }));
  }
  if (!Array.isArray(charges))
    throw new JobError(['charges'], 'expected a list of {charge, position}, or else a "file"');
  return charges.map(({ charge, position, displacement = 0 }, i) => ({
    charge,
    position: vectorOf((axis) => position[axis] / ANGSTROM),
    displacement: displacement / ANGSTROM,
    path: ['charges', i, 'position'],
    name: 'this charge',
  }));
}

/** (1 − σₖ)⟨rᵏ⟩ */
function radialFactors({ radial, shielding }: Keys, l: number, ion?: FreeIon): number[] {
  const checked = (key: string, what: string, values?: readonly number[]): readonly number[] => {
    const wanted = `${what} for k = ${ranksOf(l).join(', ')}`;
    if (!values) throw new JobError([key], `this ion has no tabulated radial data for it; give the list of ${wanted}`);
    if (values.length < l) throw new JobError([key], `expected ${wanted}`);
    return values;
  };
  const moments = checked('radial', '⟨rᵏ⟩ in bohrᵏ', radial ?? ion?.radial);
  const sigma = shielding && checked('shielding', 'σₖ', shielding === true ? ion?.shielding : shielding);
  return ranksOf(l).map((_, i) => moments[i] * (sigma ? 1 - sigma[i] : 1));
}

/** The Wybourne parameters. */
export async function pointCharges(
  keys: Keys,
  l: number,
  ion: FreeIon | undefined,
  readFile: ReadFile,
): Promise<number[]> {
  const factors = radialFactors(keys, l, ion);
  const parameters = parametersOf(l);
  const B = parameters.map(() => 0);
  for (const { charge, position, displacement, path, name } of await chargesOf(keys, readFile)) {
    const distance = Math.hypot(...position) - displacement;
    if (Math.min(distance, distance + displacement) < NEAREST)
      throw new JobError(path, `${name} is within ${NEAREST} Å of the ion, which is at the origin`);
    const [phi, theta] = frameAlong(position);
    const R = (distance * ANGSTROM) / constants.bohrRadius;
    for (const [p, { k, q }] of parameters.entries()) {
      const harmonic = wignerSmallD(k, 0, Math.abs(q), theta) * (q < 0 ? Math.sin(-q * phi) : Math.cos(q * phi));
      B[p] -= (charge * HARTREE * factors[k / 2 - 1] * harmonic) / R ** (k + 1);
    }
  }
  return B;
}
