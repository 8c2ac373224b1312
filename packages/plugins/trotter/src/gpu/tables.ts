import { range } from '@spindrift/numerics';
import type { Layer } from '../machine.js';
import { GROUP_BITS } from './wgsl.js';

export const groupCount = (sites: number): number => Math.max(2, Math.ceil(sites / GROUP_BITS));

/**
 * The diagonal factor of a layer as one table for each pair of groups of sites, in double precision, since the sines
 * of a GPU are poor. The factors within a group go into the first table that has the group.
 */
export function phaseTables({ factors, tangents: { length: sites } }: Layer): Float64Array {
  const entries = 4 ** GROUP_BITS;
  const pairs = range(1, groupCount(sites)).flatMap((high) => range(high).map((low) => [low, high]));
  const tables = new Float64Array(2 * entries * pairs.length);
  pairs.forEach(([low, high], number) => {
    const table = tables.subarray(2 * entries * number);
    const set = (to: number, from: number, re: number, im: number): void => {
      const [a, b] = [table[2 * from], table[2 * from + 1]];
      table[2 * to] = a * re - b * im;
      table[2 * to + 1] = a * im + b * re;
    };
    const members = [low, high].flatMap((group) => range(GROUP_BITS * group, GROUP_BITS * (group + 1)));
    table.set(number === 0 ? factors.subarray(0, 2) : [1, 0]);
    members.forEach((site, k) => {
      const [half, isHigh] = [2 ** k, k >= GROUP_BITS];
      const hasOwn = site < sites && (isHigh ? low === 0 : number === 0);
      table.set(hasOwn ? factors.subarray(2 + 2 * site, 4 + 2 * site) : [1, 0], 2 * half);
      for (let j = 0; j < k; j++) {
        const at = 2 * (1 + sites * (1 + site) + members[j]);
        const counts = hasOwn || (site < sites && isHigh && j < GROUP_BITS);
        const [re, im] = counts ? [factors[at], factors[at + 1]] : [1, 0];
        for (let x = half; x < half + 2 ** j; x++) set(x + 2 ** j, x, re, im);
      }
      for (let x = 0; x < half; x++) set(half + x, half + x, table[2 * x], table[2 * x + 1]);
    });
  });
  return tables;
}
