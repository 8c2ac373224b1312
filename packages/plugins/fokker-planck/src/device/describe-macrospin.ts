import { applied, constants, JobError, type Tensor, type Vector } from '@spindrift/core';
import { dot, scaled, tangents, unit, vector, ZERO } from '../vectors.js';
import { cylinderDemag } from './demag.js';
import { GAMMA, type Described, type Ferromagnet } from './device.js';
import { isAxial } from './ferromagnet.js';
import { refuseBoth, required, spinTorque } from './keys.js';
import type { SystemInput, Warn } from './schema.js';

type Keys = Extract<SystemInput, { kind: 'macrospin' }>;

const WIDEST = 50e-9;
const COMPACT = ['thermalStability', 'criticalCurrent', 'characteristicTime', 'anisotropyField'] as const;

const withoutRounding = (value: number, scale: number): number => (Math.abs(value) > 1e-12 * scale ? value : 0);

function axesOf({
  easyAxis,
  polarizer,
  fieldLike,
}: Keys): Pick<Ferromagnet, 'kind' | 'frame' | 'polarizer' | 'fieldLike'> {
  const n = unit(easyAxis);
  const frame: Tensor = [...tangents(n), n];
  const p = applied(frame, unit(polarizer ?? scaled(n, -1)));
  return { kind: 'macrospin', frame, polarizer: vector((i) => withoutRounding(p[i], 1)), fieldLike };
}

function areaOf(keys: Keys, warn: Warn): number | undefined {
  refuseBoth(keys, 'diameter', 'area');
  const { diameter, volume, thickness } = keys;
  const area = diameter ? (Math.PI * diameter ** 2) / 4 : (keys.area ?? (volume && thickness && volume / thickness));
  const width = Math.sqrt((4 * (area ?? 0)) / Math.PI);
  if (width > WIDEST * (1 + 1e-9))
    warn(
      `the layer is ${Number((width * 1e9).toPrecision(3))} nm wide; beyond about 50 nm it no longer reverses as one spin`,
    );
  return area;
}

function demagOf({ demag = ZERO, thickness }: Keys, area: number | undefined, warn: Warn): Vector {
  if (demag === 'cylinder') {
    if (!area || !thickness) throw new JobError(['system', 'demag'], 'cylinder needs the thickness and the diameter');
    return cylinderDemag(thickness / Math.sqrt((4 * area) / Math.PI));
  }
  const sum = demag[0] + demag[1] + demag[2];
  if (Math.min(Math.abs(sum), Math.abs(sum - 1)) > 2e-3)
    warn(
      `system.demag sums to ${Number(sum.toPrecision(4))}; demagnetising factors sum to 1, or to 0 if K includes the shape`,
    );
  return demag;
}

function anisotropyOf(frame: Tensor, uniaxial: number, shape: Vector): Tensor {
  const element = (i: number, j: number): number =>
    (i === 2 && j === 2 ? uniaxial : 0) -
    dot(
      frame[i],
      vector((k) => shape[k] * frame[j][k]),
    );
  const isotropic = (element(0, 0) + element(1, 1)) / 2;
  const scale = Math.hypot(uniaxial, ...shape);
  const row = (i: number): Vector =>
    vector((j) => withoutRounding(element(Math.min(i, j), Math.max(i, j)) - (i === j ? isotropic : 0), scale));
  return [row(0), row(1), row(2)];
}

function physical(keys: Keys, warn: Warn): Described {
  refuseBoth(keys, 'diameter', 'volume');
  refuseBoth(keys, 'area', 'volume');
  const advice = '; or give the compact form: thermalStability, criticalCurrent and characteristicTime';
  const Ms = required(keys, 'saturationMagnetization', advice);
  const damping = required(keys, 'damping');
  const area = areaOf(keys, warn);
  const size = '; give thickness with diameter or area, or else volume';
  const volume = keys.volume ?? required(keys, 'thickness', size) * (area ?? required(keys, 'diameter', size));
  const axes = axesOf(keys);
  const shape = scaled(demagOf(keys, area, warn), constants.vacuumPermeability * Ms);
  const device: Ferromagnet = {
    ...axes,
    damping,
    gyro: GAMMA / (1 + damping ** 2),
    thermalField: (constants.boltzmann * required(keys, 'temperature')) / (Ms * volume),
    anisotropy: anisotropyOf(axes.frame, (2 * required(keys, 'anisotropy')) / Ms, shape),
  };
  const torque = spinTorque(keys.efficiency ?? 1, Ms);
  const field = device.anisotropy[2][2];
  const compact = isAxial(device) &&
    field > 0 && {
      anisotropyField: 1e3 * field,
      characteristicTime: 1e9 / (damping * device.gyro * field),
      ...(torque !== 0 && { criticalCurrent: (1e6 * damping * field * volume) / torque }),
      ...(device.thermalField > 0 && { thermalStability: field / (2 * device.thermalField) }),
    };
  return {
    device,
    scalars: { volume: 1e27 * volume, ...compact },
    torquePer: keys.thickness
      ? { total: torque / volume, density: torque / keys.thickness }
      : { total: 'thickness', density: 'thickness' },
  };
}

/** Any two of α, B_K and t_D give the third. What stays unknown gets a value on which an axial job does not depend. */
function compactScales({ damping, anisotropyField: field, characteristicTime: time }: Keys) {
  // α/(1 + α²)
  const ratio = field && time ? 1 / (GAMMA * field * time) : Infinity;
  const known = damping ?? (ratio <= 0.5 ? (2 * ratio) / (1 + Math.sqrt(1 - 4 * ratio ** 2)) : undefined);
  const rate = damping && (damping * GAMMA) / (1 + damping ** 2);
  return {
    damping: known,
    field: field ?? (rate && time && 1 / (rate * time)),
    time: time ?? (rate && field && 1 / (rate * field)),
  };
}

function compact(keys: Keys, warn: Warn): Described {
  const given = COMPACT.find((key) => keys[key] !== undefined) ?? 'thermalStability';
  for (const key of ['volume', 'anisotropy', 'demag'] as const) refuseBoth(keys, key, given);
  const unused = (['saturationMagnetization', 'efficiency', 'thickness'] as const).filter((key) => key in keys);
  if (unused.length > 0) warn(`the compact form does not use ${unused.join(' or ')}`);
  const thermalStability = required(keys, 'thermalStability', '; the compact form needs it');
  const known = compactScales(keys);
  if (keys.fieldLike !== 0 && !known.damping) required(keys, 'damping', '; fieldLike needs it');
  const { damping = 1, field = 1, time = 1e-9 } = known;
  const implied = (1 + damping ** 2) / (damping * GAMMA * field);
  if (keys.damping && keys.anisotropyField && Math.abs(time / implied - 1) > 0.01)
    warn(
      `damping and anisotropyField imply a characteristicTime of ${Number((1e9 * implied).toPrecision(4))} ns; the one given is used, and the precession is scaled with it`,
    );
  const area = areaOf(keys, warn);
  const { criticalCurrent } = keys;
  const total = criticalCurrent ? (damping * field) / criticalCurrent : 'criticalCurrent';
  return {
    device: {
      ...axesOf(keys),
      damping,
      gyro: 1 / (damping * field * time),
      thermalField: keys.temperature === 0 ? 0 : field / (2 * thermalStability),
      anisotropy: [ZERO, ZERO, [0, 0, field]],
    },
    scalars: {
      thermalStability,
      ...(criticalCurrent && { criticalCurrent: 1e6 * criticalCurrent }),
      ...(known.time && { characteristicTime: 1e9 * time }),
      ...(known.field && { anisotropyField: 1e3 * field }),
    },
    torquePer: { total, density: typeof total === 'string' ? total : area ? total * area : 'diameter' },
    lacks: {
      ...(!known.field && { field: 'anisotropyField' }),
      ...(!known.time && { time: 'characteristicTime' }),
      ...(!known.damping && { precession: 'damping' }),
    },
  };
}

export const describeMacrospin = (keys: Keys, warn: Warn): Described =>
  COMPACT.some((key) => keys[key] !== undefined) ? compact(keys, warn) : physical(keys, warn);
