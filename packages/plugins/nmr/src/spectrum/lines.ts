/** The lines of one cluster, by exact diagonalisation. */
import { defineKernel } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { ProductBasis } from '../spins/basis.js';
import { projectionShares, restricted, totalSpins, type Molecule } from '../system/molecule.js';

/** Frequencies are in Hz from the carrier. */
export interface Lines {
  readonly frequency: Float64Array;
  readonly intensity: Float64Array;
}

/** Sites of a molecule. */
export interface Cluster {
  /** Diagonalised together. */
  readonly exact: readonly number[];
  /** Neighbours that act only through their M. */
  readonly labels: readonly number[];
  /** Those among `exact` whose signal this cluster gives. */
  readonly detected: readonly number[];
}

/** Squared moments: what rounding leaves of a forbidden line, and what is far below the error of a cluster. */
const [FORBIDDEN, FAINT] = [1e-16, 1e-5];
const MOST_KEPT_LINES = 1e6;

export function joined(all: readonly Lines[]): Lines {
  if (all.length === 1) return all[0];
  const count = all.reduce((sum, { frequency }) => sum + frequency.length, 0);
  const [frequency, intensity] = [new Float64Array(count), new Float64Array(count)];
  let at = 0;
  for (const lines of all) {
    frequency.set(lines.frequency, at);
    intensity.set(lines.intensity, at);
    at += lines.frequency.length;
  }
  return { frequency, intensity };
}

/** The molecule of the exact sites for each distinct set of local fields from the labels. */
export function labelled(molecule: Molecule, { exact, labels }: Cluster): Molecule[] {
  let settings = [{ share: 1, fields: exact.map(() => 0) }];
  for (const label of labels) {
    const strengths = exact.map(
      (site) => molecule.couplings.find(({ sites }) => sites.includes(site) && sites.includes(label))?.strength ?? 0,
    );
    const shares = projectionShares(molecule.nuclei[label]);
    const next = new Map<string, (typeof settings)[number]>();
    for (const setting of settings)
      shares.forEach((share, drop) => {
        const fields = setting.fields.map((field, i) => field + strengths[i] * ((shares.length - 1) / 2 - drop));
        const key = fields.map((field) => Math.round(1e10 * field)).join();
        next.set(key, { fields, share: setting.share * share + (next.get(key)?.share ?? 0) });
      });
    settings = [...next.values()];
  }
  const core = restricted(molecule, exact);
  return settings.map(({ share, fields }) => ({
    ...core,
    weight: core.weight * share,
    nuclei: core.nuclei.map((nucleus, i) => ({ ...nucleus, offset: nucleus.offset + fields[i] })),
  }));
}

/** (2/D)·⟨a|F+|b⟩⟨b|F−(detected)|a⟩ at E_a − E_b. */
function linesOf(molecule: Molecule, detected: readonly number[], linearAlgebra: LinearAlgebra): Lines[] {
  const basis = new ProductBasis(molecule);
  const channel = molecule.nuclei[detected[0]].isotope;
  const [all, orders] = [basis.sitesOf([channel]), molecule.gammas.map((_, isotope) => Number(isotope === channel))];
  const eigen = basis.eigensystems([], linearAlgebra);
  const least = detected.length === all.length ? FORBIDDEN : FAINT;
  const weight = (2 * molecule.weight) / basis.dimension;
  return basis.sectors.flatMap((upper) => {
    const lower = basis.below(upper, orders);
    if (!lower) return [];
    const moments = (sites: readonly number[]): Float64Array =>
      basis.transitions(sites, 1, [upper, lower], eigen, linearAlgebra).data;
    const whole = moments(all);
    const own = detected.length === all.length ? whole : moments(detected);
    const [above, beneath] = [eigen[upper.index].values, eigen[lower.index].values];
    const frequency = new Float64Array(whole.length);
    let count = 0;
    for (let a = 0, at = 0; a < above.length; a++)
      for (let b = 0; b < beneath.length; b++, at++) {
        const strength = whole[at] * own[at];
        if (Math.abs(strength) < least) continue;
        frequency[count] = (above[a] - beneath[b]) / (2 * Math.PI);
        whole[count++] = weight * strength;
      }
    return [{ frequency: frequency.subarray(0, count), intensity: whole.subarray(0, count) }];
  });
}

/** A fit or a sweep that changes only widths, or only some clusters, diagonalises nothing else again. */
const kept = new Map<string, Lines>();
let keptLines = 0;

export const clusterLines = defineKernel({
  cpu(
    { molecules, detected }: { molecules: readonly Molecule[]; detected: readonly number[] },
    { linearAlgebra },
  ): Lines {
    const key = JSON.stringify([molecules, detected, linearAlgebra.name]);
    let lines = kept.get(key);
    if (!lines) {
      lines = joined(
        molecules.flatMap((molecule) =>
          [...totalSpins(molecule)].flatMap((reduced) => linesOf(reduced, detected, linearAlgebra)),
        ),
      );
      kept.set(key, lines);
      keptLines += lines.frequency.length + key.length;
      for (const [oldest, { frequency }] of kept) {
        if (keptLines <= MOST_KEPT_LINES) break;
        keptLines -= frequency.length + oldest.length;
        kept.delete(oldest);
      }
    }
    return { frequency: lines.frequency.slice(), intensity: lines.intensity.slice() };
  },
});
