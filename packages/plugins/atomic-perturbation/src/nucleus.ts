import { constants, isotope, JobError, quoted, type Isotope, type PrepareContext } from '@spindrift/core';
import type { System } from './schema.js';

export interface Ion {
  readonly charge: number;
  readonly nucleus?: Isotope;
}

const { hbar, planck, bohrRadius, hartree, atomicMass } = constants;
const ELECTRON_MASS = hbar ** 2 / (bohrRadius ** 2 * hartree);
const FINE_STRUCTURE = (bohrRadius * hartree) / (hbar * constants.speedOfLight);

export function ionOf({ nucleus: name, nuclearCharge }: System, warn: PrepareContext['warn']): Ion {
  const nucleus = name === undefined ? undefined : isotope(name);
  if (name !== undefined && !nucleus)
    throw new JobError(['system', 'nucleus'], `${quoted(name)} is no known isotope; write one as 7Li or 9Be`);
  const charge = nuclearCharge ?? nucleus?.protons;
  if (charge === undefined) throw new JobError(['system', 'nucleus'], 'is missing; give it, or "nuclearCharge"');
  if (nucleus && nucleus.protons !== charge)
    throw new JobError(['system', 'nuclearCharge'], `is ${charge}, but the nucleus ${name} has ${nucleus.protons}`);
  if (charge < 3)
    throw new JobError(
      ['system', nucleus ? 'nucleus' : 'nuclearCharge'],
      `a charge of ${charge} does not bind three electrons; it must be at least 3`,
    );
  if (charge > 10) {
    const percent = (200 * (charge * FINE_STRUCTURE) ** 2).toPrecision(2);
    warn(`relativity is left out; at Z = ${charge} it would raise the hyperfine constant by about ${percent} %`);
  }
  return { charge, nucleus };
}

export const HYPERFINE = {
  hyperfineConstant: { dims: [], unit: 'MHz', description: 'A, if a nucleus with spin is given', optional: true },
  splitting: { dims: [], unit: 'MHz', description: '|A|(I + ½)', optional: true },
} as const;

/** A = (2/3) μ0 g_e μB g_I μN · f/(4π a0³ h) · (1 + m_e/M)⁻³, for the contact density f. */
export function hyperfineOf({ nucleus }: Ion, contact: number, warn: PrepareContext['warn']) {
  if (nucleus?.spin === 0) warn(`${nucleus.nucleons}${nucleus.element} has spin 0, so there is no hyperfine constant`);
  if (!nucleus?.spin) return {};
  const { vacuumPermeability, electronG, bohrMagneton, nuclearMagneton } = constants;
  const moments = (2 / 3) * vacuumPermeability * electronG * bohrMagneton * nucleus.g * nuclearMagneton;
  const mass = nucleus.mass * atomicMass - nucleus.protons * ELECTRON_MASS;
  const A = (1e-6 * moments * contact) / (4 * Math.PI * bohrRadius ** 3 * planck * (1 + ELECTRON_MASS / mass) ** 3);
  return { hyperfineConstant: [A], splitting: [Math.abs(A) * (nucleus.spin + 0.5)] };
}
