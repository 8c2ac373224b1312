import { constants, JobError } from '@spindrift/core';

export function required<Keys, Key extends keyof Keys & string>(
  keys: Keys,
  key: Key,
  advice = '',
): NonNullable<Keys[Key]> {
  const value = keys[key];
  if (value === undefined || value === null) throw new JobError(['system', key], `is missing${advice}`);
  return value;
}

export function refuseBoth<Keys>(keys: Keys, first: keyof Keys & string, second: keyof Keys & string): void {
  if (keys[first] !== undefined && keys[second] !== undefined)
    throw new JobError(['system', second], `give either ${first} or ${second}, not both`);
}

/** a·thickness/J = ħη/(2eMs) */
export const spinTorque = (efficiency: number, magnetization: number): number =>
  (constants.hbar * efficiency) / (2 * constants.elementaryCharge * magnetization);
