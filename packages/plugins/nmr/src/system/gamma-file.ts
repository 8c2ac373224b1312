/** GAMMA's spin-system files: lines of `Name (type) : value - comment`. */
import { JobError, quoted } from '@spindrift/core';
import { decodeText, parseNumber } from '@spindrift/formats';
import type { Pair } from './molecule.js';

export interface GammaSystem {
  /** `shift` is a plain number, and `hertz` the same at `omega`. */
  readonly spins: readonly { type: string; shift?: number; hertz?: number }[];
  readonly couplings: readonly Pair[];
  readonly exchanges: readonly Pair[];
  /** The 1H frequency, in rad/s. */
  readonly omega?: number;
}

const ENTRY = /^([A-Za-z]\w*)\s*(?:\(([\d\s,]+)\))?\s*\(\s*\d+\s*\)\s*:(.*)$/;
const KNOWN = /^(SysName|NSpins|Iso|PPM|v|J|MutExch|Kex|Omega)\b/;
const MOST_SPINS = 500;

export function readGammaFile(bytes: Uint8Array, path: string, warn: (message: string) => void): GammaSystem {
  const fault = (reason: string, line?: number): JobError =>
    new JobError([], `${path}${line ? `, line ${line}` : ''}: ${reason}`);
  const entries = new Map<string, { text: string; line: number }>();
  decodeText(bytes, path)
    .split(/\r\n?|\n/)
    .forEach((raw, i) => {
      const line = raw.normalize('NFKC').trim();
      const match = ENTRY.exec(line);
      if (!match) {
        if (KNOWN.test(line)) throw fault(`expected "Name (type) : value", but got ${quoted(line)}`, i + 1);
        return;
      }
      const key = match[2] ? `${match[1]}(${match[2].replace(/\s/g, '')})` : match[1];
      const text = match[3]
        .trim()
        .split(/\s+[-−–](?![\d.])/)[0]
        .trim();
      if (entries.has(key) && entries.get(key)?.text !== text) throw fault(`${key} is given twice`, i + 1);
      entries.set(key, { text, line: i + 1 });
    });
  const take = (key: string): { text: string; line: number } | undefined => {
    const entry = entries.get(key);
    entries.delete(key);
    return entry;
  };
  const number = (key: string): number | undefined => {
    const entry = take(key);
    if (!entry) return undefined;
    const value = parseNumber(entry.text);
    if (!Number.isFinite(value)) throw fault(`${key} must be a number, but is ${quoted(entry.text)}`, entry.line);
    return value;
  };

  take('SysName');
  const count = number('NSpins');
  if (count === undefined) throw fault('has no NSpins; is it a GAMMA spin-system file?');
  if (!Number.isInteger(count) || count < 1 || count > MOST_SPINS)
    throw fault(`NSpins must be from 1 to ${MOST_SPINS}, but is ${count}`);
  const spins = Array.from({ length: count }, (_, i) => {
    const [type, ppm, hertz] = [take(`Iso(${i})`)?.text, number(`PPM(${i})`), number(`v(${i})`)];
    if (type === undefined) throw fault(`Iso(${i}) is missing`);
    if (ppm !== undefined && hertz !== undefined) throw fault(`give PPM(${i}) or v(${i}), not both`);
    if (ppm === undefined && hertz === undefined) warn(`${path} gives spin ${i} no shift, so it is 0`);
    return { type, shift: ppm && ppm * 1e-6, hertz };
  });
  const pairOf = (text: string, line: number): [number, number] => {
    const [a, b] = /^\(\s*(\d+)\s*,\s*(\d+)\s*\)$/.exec(text)?.slice(1).map(Number) ?? [];
    if (!(a < count && b < count && a !== b))
      throw fault(`expected two different spins from 0 to ${count - 1}, as (0,1), but got ${quoted(text)}`, line);
    return [Math.min(a, b), Math.max(a, b)];
  };
  const [couplings, exchanges] = [new Map<string, Pair>(), [] as Pair[]];
  for (const [key, { text, line }] of [...entries])
    if (key.startsWith('J(')) {
      const [sites, strength] = [pairOf(key.slice(1), line), 2 * Math.PI * (number(key) ?? 0)];
      if ((couplings.get(String(sites))?.strength ?? strength) !== strength)
        throw fault(`${key} differs from its mirror image`, line);
      couplings.set(String(sites), { sites, strength });
    } else if (key.startsWith('MutExch(')) {
      take(key);
      const rateKey = key.replace('MutExch', 'Kex');
      const strength = number(rateKey);
      if (strength === undefined || strength < 0)
        throw fault(`${key} needs a rate ${rateKey} that is not negative`, line);
      exchanges.push({ sites: pairOf(text, line), strength });
    }
  const omega = number('Omega');
  if (omega !== undefined && omega <= 0) throw fault('Omega must be positive');
  if (entries.size > 0) warn(`${path}: these keys are not used: ${[...entries.keys()].slice(0, 20).join(', ')}`);
  return { spins, couplings: [...couplings.values()], exchanges, omega: omega && 2e6 * Math.PI * omega };
}
