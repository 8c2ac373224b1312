/** Fourier and Euler series. */
import { minusOneTo } from '@spindrift/rotor';
import type { Factor, Shape } from './channel.js';
import { isConstant, VoidOperator, type ParameterCode } from './identifier.js';
import type { Molecule } from './molecule.js';

/** The value of the constant TYP KSQ NSQ for two states. */
export type Constants = (type: number, ksq: number, nsq: number, v1: number, v2: number) => number | undefined;

export function constantsOf(codes: readonly (ParameterCode | undefined)[], values: ArrayLike<number>): Constants {
  const lines = codes.flatMap((code, line) => (code && isConstant(code) ? [{ ...code, value: values[line] }] : []));
  return (type, ksq, nsq, v1, v2) => {
    const alike = lines.filter((line) => line.type === type && line.ksq === ksq && line.nsq === nsq);
    const own = alike.find((line) => (line.v1 === v1 && line.v2 === v2) || (line.v1 === v2 && line.v2 === v1));
    return (own ?? alike.find((line) => line.isEvery && v1 === v2))?.value;
  };
}

/** FF runs through ten cosines, ten sines, the next ten cosines, and so on. */
export function fourierOf(field: number): { order: number; isSine: boolean } {
  const tens = Math.floor(Math.max(0, field - 1) / 10);
  return { order: field - 10 * Math.ceil(tens / 2), isSine: tens % 2 === 1 };
}

/** cos or sin of order·π(ρ′K′ + ρK)/3; with NOFC, the projector on one mean K. */
export function fourierFactor(
  order: number,
  isSine: boolean,
  molecule: Molecule,
  constants: Constants,
): Shape['signed'] {
  const { states, samplesK, alternates } = molecule;
  if (samplesK)
    return (_, kBra, k) => (Math.ceil(Math.abs(kBra + k) / 2) === order ? (isSine ? Math.sign(kBra + k) : 1) : 0);
  const rho = states.map(
    ({ partner }, v) => constants(91, 0, 0, v, v) ?? constants(91, 0, 0, partner ?? v, partner ?? v),
  );
  if (rho.every((value) => value === undefined))
    throw new VoidOperator('is a Fourier term, but no parameter 9100vv gives ρ');
  return ({ bra, ket }, kBra, k) => {
    const [left, right] = [rho[bra] ?? 0, rho[ket] ?? 0];
    const angle =
      ((order - (left * right < 0 ? 0.5 : 0)) * Math.PI * (Math.abs(left) * kBra + Math.abs(right) * k)) / 3;
    return (alternates ? minusOneTo(k) : 1) * (isSine ? Math.sin(angle) : Math.cos(angle));
  };
}

/** The mean of (Nz²D)^KSQ ((N² − Nz²)D)^NSQ D^extra, with D = 1/(1 + a Nz² + b(N² − Nz²)). */
export function eulerFactor(ksq: number, nsq: number, extra: number, a: number, b: number): Factor {
  const at = (n: number, k: number): number => {
    const [along, across] = [k * k, n * (n + 1) - k * k];
    return (along ** ksq * across ** nsq) / (1 + a * along + b * across) ** (ksq + nsq + extra);
  };
  return (nBra, kBra, n, k) => (at(nBra, kBra) + at(n, k)) / 2;
}
