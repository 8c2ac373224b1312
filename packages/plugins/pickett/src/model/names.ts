/** Parameters in words. */
import { TOP_CONSTANTS } from '@spindrift/rotor';
import { isConstant, parameterCode, type ParameterCode } from './identifier.js';
import type { Molecule } from './molecule.js';
import { fourierOf } from './series.js';

const AXES = 'abc';
const raised = (base: string, exponent: number): string[] =>
  exponent === 0 ? [] : [exponent === 1 ? base : `${base}^${exponent}`];

function coreText({ type, i1, i2 }: ParameterCode): string[] {
  const [p, q] = [i1, i2].map((spin) => (spin === 0 ? 'N' : `I${spin}`));
  const core = type >= 90 ? (type === 90 ? 0 : 3 + (type - 90) / 2) : type;
  const axis = AXES[Math.floor(core / 20) - 1];
  const [h, k] = [...AXES].filter((other) => other !== axis);
  if (core === 0 || core >= 80) return i1 + i2 === 0 ? [] : [`${p}·${q}`];
  if (core <= 3)
    return [
      i1 > 0 && i2 > 0
        ? `(${p}${AXES[core - 1]} ${q}${AXES[core - 1]} − ${p}·${q}/3)`
        : `${p}${AXES[core - 1]} ${q}${AXES[core - 1]}`,
    ];
  if (core <= 11) return [`${core % 2 ? '' : '−'}(${[...raised('N+', 2 * core - 8), `${p}+ ${q}+`].join(' ')} + h.c.)`];
  if (core >= 20 && core % 20 <= 1)
    return [core % 20 === 0 ? `${p}${axis}` : `(${p}${h} ${q}${k} + ${p}${k} ${q}${h})`];
  return [
    core < 20
      ? `(tensor of rank ${2 * core - 21} in ${p}, ${q})`
      : `(${axis} tensor of rank ${(core % 20) + 1} in ${p}, ${q})`,
  ];
}

function operatorText(code: ParameterCode): string {
  const { type, i1, i2, ns, ksq, nsq, fourier, euler } = code;
  const isProjector = type >= 80 && type < 90;
  const { order, isSine } = fourierOf(fourier);
  const factors = [
    ...coreText(code),
    ...(ns >= 5 ? ['Nz Sz'] : []),
    ...(isProjector
      ? [`[K = ${10 * (type - 80) + ksq}]`]
      : euler > 0 || type >= 90
        ? [`Euler(${ksq}, ${nsq})`]
        : raised('Nz', 2 * ksq)),
    ...(euler > 0 || type >= 90 ? [] : raised('N', 2 * nsq)),
    ...raised('(N·S)', ns % 5),
    ...(fourier > 0 ? [`${isSine ? 'sin' : 'cos'}(${2 * order}πρK/3)`] : []),
  ];
  return (factors.join(' ∘ ') || '1') + (i1 > 0 && i1 === i2 ? ' / 2I(2I − 1)' : '');
}

/** The customary constant that the value is, if it has one. */
function constantText(code: ParameterCode, { isOblate, isSymmetric }: Molecule, reduction: string): string | undefined {
  const { type, i1, i2, ns, ksq, nsq, fourier, euler, v1, v2 } = code;
  if (ns + fourier + euler > 0) return undefined;
  const plain = 100 * type + 10 * ksq + nsq;
  const across = [...AXES].filter((_, i) => i !== Math.floor(type / 20) - 1).join('');
  if (i1 === 0) {
    if (v1 !== v2)
      return { 0: 'Fermi', 2000: 'Ga', 4000: 'Gb', 6000: 'Gc', 2100: 'Fbc', 4100: 'Fac', 6100: 'Fab' }[plain];
    const known = TOP_CONSTANTS.find((row) => row.code === plain && (row.reduction ?? reduction) === reduction);
    const top: Record<number, string> = {
      1: isSymmetric ? 'B' : 'mean B',
      10: isOblate ? 'C − B' : 'A − B',
      400: isSymmetric ? 'q/2' : isOblate ? '(B − A)/4' : '(B − C)/4',
    };
    return known ? `${known.factor < 0 ? '−' : ''}${known.name}` : top[plain];
  }
  if (ksq + nsq > 0 || (type > 4 && type % 20 !== 1)) return undefined;
  const symbol = i1 === i2 ? 'χ' : i2 === 0 ? 'C' : 'T';
  const [y, x] = ['bb', isOblate ? 'aa' : 'cc'];
  const diagonal =
    type === 0 ? (i2 === 0 ? 'C' : 'aF') : `${i2 === 0 ? '' : '1.5 '}${symbol}${AXES[type - 1]?.repeat(2)}`;
  const name = type <= 3 ? diagonal : type === 4 ? `(${symbol}${y} − ${symbol}${x})/4` : symbol + across;
  return `${name} of ${i2 === 0 || i1 === i2 ? `spin ${i1}` : `spins ${i1} and ${i2}`}`;
}

/** `reduction` is S or A, as the letter of the option line says. */
export function describeParameter(digits: string, molecule: Molecule, reduction: string): string {
  const code = parameterCode(digits, molecule);
  const { v1, v2, isEvery, ksq, nsq } = code;
  const states =
    molecule.states.length === 1 ? '' : isEvery ? ', every v' : v1 === v2 ? `, v = ${v1}` : `, v = ${v2} with ${v1}`;
  if (isConstant(code))
    return (ksq + nsq === 0 ? 'ρ' : `${ksq > 0 ? 'a' : 'b'} of Euler series ${(code.type - 89) / 2}`) + states;
  const name = constantText(code, molecule, reduction);
  return `${name ? `${name}: ` : ''}${operatorText(code)}${states}`;
}
