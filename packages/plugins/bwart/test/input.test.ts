import { expect, test } from 'vitest';
import { DOUBLET, engine, job, MOTIONS, NITROXIDE, variablesOf } from './support.js';

const recovery = (experiment = {}, options = {}, system = {}) =>
  job(
    'recovery',
    { ...NITROXIDE, motion: MOTIONS.free, ...system },
    { field: '9 mT', time: ['0 ns', '2 ns', '4 ns'], ...experiment },
    options,
  );
const REDFIELD = { method: 'redfield' };

test.each([
  [recovery({}, { highField: true }), /md-epr/],
  [recovery({ observe: 'n' }), /no spin "n"/],
  [recovery({ pulse: { angle: '90 deg', duration: '1 ns' } }), /not both/],
  [recovery({ pulse: { amplitude: '1 mT' } }), /amplitude and duration/],
  [recovery({ time: ['-1 ns'] }), /negative/],
  [recovery({ field: '0 T' }), /above 0/],
  [recovery({}, { timeStep: '1 ns' }), /precession.*ps or less/],
  [recovery({ field: '340 mT', time: ['0 s', '1 ms'] }), /method redfield/],
  [recovery({}, {}, { spins: [...NITROXIDE.spins, { type: '1H', count: 5 }] }), /128 states/],
  [recovery({ time: undefined }, REDFIELD, { spins: [{ type: 'electron' }], terms: [] }), /does not relax/],
  [job('cw-spectrum', { spins: [{ type: 'electron' }], motion: MOTIONS.free }, { frequency: '1 GHz' }), /no width/],
])('job %# is refused', (bad, message) => expect(engine.run(bad)).rejects.toThrow(message));

test.each([
  [recovery({}, REDFIELD, { motion: { model: 'brownian', correlationTime: '10 ns' } }), /Redfield/],
  [recovery({}, REDFIELD), /too short/],
  [recovery({ temperature: '0.01 K' }, REDFIELD), /kT\/3/],
  [recovery({ pulse: { angle: '0 deg' } }, REDFIELD), /no rate/],
  [recovery({}, { timeStep: '50 ps', samples: 2 }), /distorted/],
])('job %# gets a warning', async (doubtful, message) =>
  expect((await engine.run(doubtful)).warnings.join('\n')).toMatch(message),
);

test.each([REDFIELD, { samples: 16, timeStep: '20 ps' }])(
  'a fit finds the correlation time of a recovery: %j',
  async (options) => {
    const system = (correlationTime) => ({ ...DOUBLET, motion: { model: 'brownian', correlationTime } });
    const experiment = { field: '9 mT', time: { from: '0 ns', to: '20 ns', points: 11 } };
    const { longitudinal } = await variablesOf('recovery', system('0.15 ns'), experiment, options);
    const fit = {
      data: [{ variable: 'longitudinal', values: [...longitudinal.values] }],
      vary: [{ name: 'tau', path: 'system.motion.correlationTime', spacing: 'log' }],
    };
    const { variables } = await engine.run({ ...job('recovery', system('0.165 ns'), experiment, options), fit });
    expect(variables['fit.tau'].values[0]).toBeCloseTo(0.15, 2);
  },
);
