/** From the job's `system` to the species of particle in the sample. */
import { componentsOf, constants, JobError, type Component, type PrepareContext } from '@spindrift/core';
import { isMobile, particleOf, type LogNormal, type Species } from './particle.js';
import type { System } from './schema.js';
import { length, unit } from './vectors.js';

type Keys = Omit<System, 'components'>;
type Key = keyof Keys;

export interface Sample {
  readonly species: readonly Species[];
  readonly isNatural: boolean;
  readonly isMixture: boolean;
}

const NATURAL_KEYS = ['model', 'brownTime', 'neelTime', 'weight', 'components', 'isNatural'];

function logNormalOf(
  { keys, pathOf }: Component<Keys>,
  key: 'coreDiameter' | 'hydrodynamicDiameter',
): LogNormal | undefined {
  const given = keys[key];
  if (typeof given !== 'object') return given === undefined ? undefined : { median: given, sigma: 0 };
  const { sigma } = given;
  if (sigma < 0) throw new JobError([...pathOf(key), 'sigma'], `cannot be negative, but is ${sigma}`);
  if (sigma > 1)
    throw new JobError(
      [...pathOf(key), 'sigma'],
      `is the standard deviation of ln d, and at most 1; if ${sigma} is a geometric standard deviation, give its logarithm, ${Math.log(sigma).toPrecision(3)}`,
    );
  return given;
}

/** The keys that the model needs, given what the job overrides. */
function neededKeys(
  { model = 'diffusion-jump', easyAxis, moment, brownTime, neelTime }: Keys,
  isNatural: boolean,
): Key[] {
  const only = (isNeeded: boolean, ...keys: Key[]): Key[] => (isNeeded ? keys : []);
  const [turns, jumps] = [isMobile({ model }), model === 'diffusion-jump'];
  if (isNatural) return [...only(turns, 'brownTime'), ...only(jumps, 'neelTime')];
  return [
    ...only(moment === undefined, 'coreDiameter', 'saturationMagnetization'),
    ...only(
      (jumps && neelTime === undefined) || model === 'immobile' || easyAxis !== undefined,
      'coreDiameter',
      'anisotropy',
    ),
    ...only(turns && brownTime === undefined, 'coreDiameter'),
    'temperature',
  ];
}

function checkKeys({ keys, pathOf }: Component<Keys>, isNatural: boolean): void {
  const { model = 'diffusion-jump', easyAxis } = keys;
  if (isNatural) {
    if (model === 'immobile')
      throw new JobError(pathOf('model'), 'immobile needs the anisotropy and the damping, and so laboratory units');
    const foreign = Object.keys(keys).find((key) => !NATURAL_KEYS.includes(key));
    if (foreign)
      throw new JobError(
        pathOf(foreign),
        'has no meaning in natural units, where the system is brownTime and neelTime',
      );
  }
  if (easyAxis !== undefined && isMobile({ model }))
    throw new JobError(
      pathOf('easyAxis'),
      `a particle of the model ${model} turns freely; give model immobile or equilibrium, or leave it out`,
    );
  if (typeof easyAxis === 'object' && length(easyAxis) === 0)
    throw new JobError(pathOf('easyAxis'), 'has no direction');
  if (keys.coating !== undefined && keys.hydrodynamicDiameter !== undefined)
    throw new JobError(pathOf('hydrodynamicDiameter'), 'cannot stand beside coating; give one of them');
  const missing = neededKeys(keys, isNatural).find((key) => keys[key] === undefined);
  if (missing) throw new JobError(pathOf(missing), `is missing; the model ${model} needs it`);
}

function speciesOf(component: Component<Keys>, isNatural: boolean): Species {
  checkKeys(component, isNatural);
  const { keys, weight, pathOf } = component;
  const { model = 'diffusion-jump', easyAxis = model === 'immobile' ? 'random' : undefined } = keys;
  const core = logNormalOf(component, 'coreDiameter') ?? { median: NaN, sigma: 0 };
  const hydrodynamic = logNormalOf(component, 'hydrodynamicDiameter');
  if (hydrodynamic?.sigma === 0 && hydrodynamic.median < core.median * (1 - 1e-12))
    throw new JobError(
      pathOf('hydrodynamicDiameter'),
      `cannot be below the core's ${Number((1e9 * core.median).toPrecision(6))} nm`,
    );
  const overrides = model === 'immobile' ? {} : { attemptTime: keys.attemptTime, neelTime: keys.neelTime };
  return {
    ...{ model, weight, core, hydrodynamic, coating: keys.coating ?? 0, brownTime: keys.brownTime, ...overrides },
    moment: isNatural ? 1 : keys.moment,
    thermalEnergy: isNatural ? 1 : constants.boltzmann * (keys.temperature ?? NaN),
    saturationMagnetization: isNatural ? 1 : (keys.saturationMagnetization ?? NaN),
    anisotropy: keys.anisotropy ?? NaN,
    viscosity: keys.viscosity ?? 1e-3,
    damping: keys.damping ?? 0.1,
    density: keys.density ?? 5180,
    volumeFraction: keys.volumeFraction ?? 1,
    easyAxis: typeof easyAxis === 'object' ? unit(easyAxis) : easyAxis,
  };
}

/** A component that gives its own shell, in either way, replaces that of the system. */
function componentsWithShells(system: System): Component<Keys>[] {
  return componentsOf(system).map((component, index) => {
    const [own, keys] = [system.components?.[index] ?? {}, { ...component.keys }];
    if ('coating' in own && !('hydrodynamicDiameter' in own)) delete keys.hydrodynamicDiameter;
    if ('hydrodynamicDiameter' in own && !('coating' in own)) delete keys.coating;
    return { ...component, keys };
  });
}

export function poseSample(
  system: System & { isNatural: boolean },
  { method }: { method: string },
  context: PrepareContext,
): Sample {
  const { isNatural } = system;
  const components = componentsWithShells(system);
  const species = components.map((component) => speciesOf(component, isNatural));
  if (method === 'effective-field' && species.some(({ model }) => model === 'immobile'))
    throw new JobError(['options', 'method'], 'effective-field has no closure for the model immobile; use legendre');
  const fraction = components.reduce((sum, { keys, weight }) => sum + weight * (keys.volumeFraction ?? 0), 0);
  if (fraction > 0.01)
    context.warn(
      `the volumeFraction is ${Number((100 * fraction).toPrecision(3))} %; above 1 % dipolar interactions matter, and they are left out`,
    );
  if (components.some(({ keys }) => keys.model === 'immobile' && (keys.neelTime ?? keys.attemptTime)))
    context.warn(
      'the model immobile takes its rates from the damping and the anisotropy, and ignores neelTime and attemptTime',
    );
  if (!system.components) recordDefaults(system, context);
  return { species, isNatural, isMixture: system.components !== undefined };
}

function recordDefaults(system: System & { isNatural: boolean }, context: PrepareContext): void {
  const laboratory = {
    ...(system.hydrodynamicDiameter === undefined && { coating: '0 nm' }),
    ...(system.model === 'immobile' && { easyAxis: 'random' }),
    ...{ viscosity: '1 mPa s', damping: 0.1, density: '5180 kg/m3' },
  };
  for (const [key, value] of Object.entries({ model: 'diffusion-jump', ...(!system.isNatural && laboratory) }))
    if (system[key as Key] === undefined) context.chose(['system', key], value);
}

const scalar = (unit: string, description: string) =>
  ({
    dims: [],
    unit,
    description: `${description} of the median particle`,
    optional: true,
    mayBeMissing: true,
  }) as const;

export const PARTICLE_OUTPUTS = {
  component: { dims: ['component'], unit: '1', description: 'The entry of system.components', optional: true },
  brownTime: scalar('s', 'τ_B'),
  neelTime: scalar('s', 'τ_N'),
  moment: scalar('A m2', 'The moment'),
  barrier: scalar('1', 'KV/kT'),
} as const;

/** What is infinite, or not known from the job, is missing. */
export function particleOutputs({ species, isNatural, isMixture }: Sample) {
  if (isNatural) return {};
  const particles = species.map((own) => particleOf(own));
  const of = (value: (particle: (typeof particles)[number]) => number) => ({
    values: particles.map(value).map((number) => (Number.isFinite(number) ? number : NaN)),
    dims: isMixture ? ['component'] : [],
  });
  return {
    ...(isMixture && { component: species.map((_, index) => index) }),
    brownTime: of(({ brownTime }) => brownTime),
    neelTime: of(({ logNeelTime }) => Math.exp(logNeelTime)),
    moment: of(({ moment }) => moment),
    barrier: of(({ barrier }) => barrier),
  };
}
