/** Rough sizes of a spectrum, from the tensors alone. They choose axes and starting values, never a result. */
import { inMolecule, isotropicPart, type Coupling, type Orientation, type SpinSystem } from '@spindrift/core';
import type { Tensor } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';

/** How far a coupling moves a line, in rad/s, or for the Zeeman term in rad/(s T). */
interface Shifts {
  /** Its least and greatest value. */
  readonly range: readonly [number, number];
  /** Its variation with orientation. */
  readonly anisotropy: number;
  /** The part of that which comes from turning about the z axis. */
  readonly rhombicity: number;
}

export interface Extent {
  /** The mean isotropic gyromagnetic ratio of the observed spins, taken positive. */
  readonly gamma: number;
  readonly zeeman: Shifts;
  /** Of all other couplings together; the range is symmetric. */
  readonly couplings: Shifts;
}

function tensorShifts(tensor: Tensor, [alpha, beta, gamma]: Orientation): Shifts {
  const t = inMolecule(tensor, [-gamma, -beta, -alpha]);
  const symmetric = realMatrix(3, 3);
  for (let i = 0; i < 9; i++) symmetric.data[i] = (t[i % 3][Math.floor(i / 3)] + t[Math.floor(i / 3)][i % 3]) / 2;
  const [least, , greatest] = embeddedLinearAlgebra.eigenvaluesHermitian(symmetric);
  const skew = Math.hypot(t[0][1] - t[1][0], t[0][2] - t[2][0], t[1][2] - t[2][1]);
  const clean = (size: number): number => (size > 1e-13 * Math.max(-least, greatest) ? size : 0);
  return {
    range: [least - skew / 2, greatest + skew / 2],
    anisotropy: clean(greatest - least + skew),
    rhombicity: clean(Math.hypot(t[0][0] - t[1][1], t[0][1] + t[1][0], t[0][2], t[2][0], t[1][2], t[2][1])),
  };
}

function couplingShifts(coupling: Coupling, site: number, spins: readonly number[], frame: Orientation): Shifts {
  const all = (size: number): Shifts => ({ range: [-size, size], anisotropy: size, rhombicity: size });
  if (coupling.form === 'linear') return all(2 * Math.hypot(...coupling.vector));
  if (coupling.form === 'operator') {
    const size = coupling.matrix.data.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    return all((2 * size * coupling.rank) / Math.max(1, spins[site]));
  }
  const { range, anisotropy, rhombicity } = tensorShifts(coupling.tensor, frame);
  const factor =
    coupling.form === 'bilinear' ? spins[coupling.sites[0] + coupling.sites[1] - site] : 2 * spins[site] - 1;
  const reach = factor * (coupling.form === 'bilinear' ? Math.max(-range[0], range[1]) : anisotropy);
  return { range: [-reach, reach], anisotropy: factor * anisotropy, rhombicity: factor * rhombicity };
}

function envelope(parts: readonly Shifts[]): Shifts {
  const most = (size: (part: Shifts) => number): number => Math.max(...parts.map(size));
  return {
    range: [-most(({ range }) => -range[0]), most(({ range }) => range[1])],
    anisotropy: most(({ anisotropy }) => anisotropy),
    rhombicity: most(({ rhombicity }) => rhombicity),
  };
}

/** `frame` gives the z axis for `rhombicity`. */
export function spectralExtent({ sites, hamiltonian }: SpinSystem, observed: number[], frame: Orientation): Extent {
  const onSite = new Map(observed.map((site) => [site, [] as Coupling[]]));
  for (const coupling of hamiltonian.couplings)
    if (coupling.form !== 'zeeman') for (const site of coupling.sites) onSite.get(site)?.push(coupling);

  const couplings = [...onSite].map(([site, list]): Shifts => {
    let [reach, anisotropy, rhombicity, exchange] = [0, 0, 0, 0];
    for (const coupling of list) {
      const shifts = couplingShifts(coupling, site, hamiltonian.spins, frame);
      const alike = coupling.sites.length === 2 && coupling.sites.every((other) => onSite.has(other));
      reach += alike ? 2 * shifts.anisotropy : shifts.range[1];
      if (alike) exchange += 2 * shifts.range[1];
      anisotropy += shifts.anisotropy;
      rhombicity += shifts.rhombicity;
    }
    // Exchange among the observed spins moves only satellites, which fade once it exceeds the other couplings.
    if (exchange < 10 * reach) reach += exchange;
    return { range: [-reach, reach], anisotropy, rhombicity };
  });
  const zeeman = observed.map((site): Shifts => {
    const shifts = tensorShifts(sites[site].zeeman, frame);
    return isotropicPart(sites[site].zeeman) < 0 ? { ...shifts, range: [-shifts.range[1], -shifts.range[0]] } : shifts;
  });
  const gamma = Math.abs(observed.reduce((sum, site) => sum + isotropicPart(sites[site].zeeman), 0)) / observed.length;
  return { gamma, zeeman: envelope(zeeman), couplings: envelope(couplings) };
}

/** The fields between which the lines lie, to first order. */
export function fieldRange({ gamma, zeeman, couplings }: Extent, frequency: number): [number, number] {
  const [reach, least] = [couplings.range[1], Math.max(zeeman.range[0], gamma / 10)];
  return [Math.max(0, (frequency - reach) / zeeman.range[1]), (frequency + reach) / least];
}

/** The frequencies between which the lines lie, to first order. */
export function frequencyRange({ zeeman, couplings }: Extent, field: number): [number, number] {
  // Below the high-field limit, lines lie at differences of two coupling energies.
  const reach = couplings.range[1] * (zeeman.range[0] * field < 2 * couplings.range[1] ? 2 : 1);
  return [Math.max(0, zeeman.range[0] * field - reach), zeeman.range[1] * field + reach];
}
