import { constants, JobError } from '@spindrift/core';
import { unit } from '../vectors.js';
import { GAMMA, type Described } from './device.js';
import { refuseBoth, required, spinTorque } from './keys.js';
import type { SystemInput, Warn } from './schema.js';

type Keys = Extract<SystemInput, { kind: 'octupole' }>;

// prettier-ignore
const MATERIALS = {
  'mn3sn-strained': { exchange: 2.4e8, dmi: 2e7, anisotropy: 7.5e5, saturationMagnetization: 1.3e6, strain: -3.1e-4, damping: 0.003 },
  'mn3sn-xu2024': { exchange: 4.454378e7, dmi: 2.119539e6, anisotropy: 4.987151e5, saturationMagnetization: 441.85e3, strain: 0, damping: 0.003 },
};

export function describeOctupole(keys: Keys, warn: Warn): Described {
  if (keys.material === 'mn3sn-strained')
    warn(
      "the material mn3sn-strained is calibrated and partly unverified: K and δ are tuned to two thresholds of Qian and Rakheja (2026), and J, D, Ms and α have not been checked against a source. Give your sample's own values",
    );
  const value = (key: keyof (typeof MATERIALS)['mn3sn-strained']): number =>
    keys[key] ?? (keys.material ? MATERIALS[keys.material][key] : required(keys, key, '; give it, or a material'));
  const [J, D, K, Ms] = [value('exchange'), value('dmi'), value('anisotropy'), value('saturationMagnetization')];
  const [strain, damping] = [value('strain'), value('damping')];
  const kT = constants.boltzmann * required(keys, 'temperature');
  const A = (-K * J * strain) / (J + Math.sqrt(3) * D);

  refuseBoth(keys, 'volume', 'thermalStability');
  if (keys.thermalStability !== undefined && !(strain < 0 && A > 0))
    throw new JobError(
      ['system', 'thermalStability'],
      'needs the barrier of a strain below zero and a positive anisotropy; give volume instead',
    );
  if (kT > 0 && !keys.thermalStability) required(keys, 'volume', '; above 0 K give volume or thermalStability');
  const volume = keys.volume ?? ((keys.thermalStability ?? 0) * kT) / (2 * A);
  return {
    device: {
      kind: 'octupole',
      damping,
      gyro: GAMMA / (1 + damping ** 2),
      thermalField: kT > 0 ? kT / (3 * Ms * volume) : 0,
      polarizer: unit(keys.polarizer),
      exchange: J / Ms,
      dmi: D / Ms,
      anisotropy: K / Ms,
      strain,
      landscape: keys.landscape,
    },
    scalars: {
      ...(volume > 0 && { volume: 1e27 * volume }),
      ...(kT > 0 && { thermalStability: (2 * Math.abs(A) * volume) / kT }),
    },
    torquePer: {
      total: 'area',
      density: keys.thickness ? spinTorque(keys.efficiency ?? 1, Ms) / keys.thickness : 'thickness',
    },
  };
}
