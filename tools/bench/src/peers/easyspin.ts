import { Unavailable, type Measurement, type Paths } from '../suite.js';
import { runDriver } from './driver.js';

/** A call of an EasySpin function, with its three records in EasySpin's names and units. */
export interface EasySpinCall {
  readonly program: string;
  readonly system: object;
  readonly experiment: object;
  readonly options: object;
}

/** Times the call under Octave. The spectrum comes back with a peak of 1. */
export async function measureEasySpin(call: EasySpinCall, { easyspin }: Paths): Promise<Measurement> {
  if (easyspin === undefined) throw new Unavailable('needs --easyspin DIR');
  return runDriver('octave-cli', ['--quiet', '--norc', '--no-history', 'time_easyspin.m'], {
    ...call,
    folder: easyspin,
  });
}
