import { UNDRIVEN, type Start } from '../course.js';
import type { Device, Drive, Ferromagnet } from '../device/device.js';
import { isAlongZ, isAxial } from '../device/ferromagnet.js';
import type { Family } from './expansion.js';
import { hermiteFamily } from './hermite.js';
import { legendreFamily } from './legendre.js';
import { sphereFamily } from './sphere.js';

/** Whether the density depends on m·n alone, at all times. */
export const staysAxial = (device: Device, drives: readonly Drive[], start: Start = 'well'): device is Ferromagnet =>
  device.kind === 'macrospin' && isAxial(device, drives) && (start === 'well' || isAlongZ(start.direction));

export function familyOf(device: Device, drives: readonly Drive[], start?: Start): Family {
  const all = [UNDRIVEN, ...drives];
  if (device.kind === 'octupole') return hermiteFamily(device, all, start);
  return (staysAxial(device, drives, start) ? legendreFamily : sphereFamily)(device, all);
}
