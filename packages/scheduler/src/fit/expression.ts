/** The expressions of `tie`: + − * / ^, brackets, names and numbers. They are parsed and their units checked. */
import { JobError, quoted, suggest } from '@spindrift/core';
import { conversion } from '../study/amount.js';

type Evaluate = (values: ArrayLike<number>) => number;
/** The power of each unit. */
type Units = ReadonlyMap<string, number>;

interface Term {
  readonly units: Units;
  readonly isConstant: boolean;
  readonly evaluate: Evaluate;
}

export interface Expression {
  /** Empty for a plain number. */
  readonly unit: string;
  readonly evaluate: Evaluate;
}

const LONGEST = 1000;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\S/giu;

function spell(units: Units): string {
  const factors = [...units].filter(([, power]) => power !== 0);
  if (factors.length === 1 && factors[0][1] === 1) return factors[0][0];
  return factors.map(([unit, power]) => `(${unit})${power}`).join(' ');
}

function sum(a: Term, b: Term, sign: number): Term {
  const [left, right] = [spell(a.units), spell(b.units)];
  const ratio = conversion(right, left);
  if (ratio === undefined)
    throw new JobError([], `cannot add ${right || 'a plain number'} to ${left || 'a plain number'}`);
  const evaluate: Evaluate = (values) => a.evaluate(values) + sign * ratio * b.evaluate(values);
  return { units: a.units, isConstant: a.isConstant && b.isConstant, evaluate };
}

/** Like units merge, so that an energy in MHz over one in cm-1 is a plain number. */
function product(a: Term, b: Term, sign: 1 | -1): Term {
  const units = new Map(a.units);
  let factor = 1;
  for (const [unit, power] of b.units) {
    const like = [...units.keys()].find((known) => conversion(unit, known) !== undefined) ?? unit;
    factor *= (conversion(unit, like) ?? 1) ** power;
    units.set(like, (units.get(like) ?? 0) + sign * power);
  }
  const evaluate: Evaluate = (values) =>
    sign > 0 ? a.evaluate(values) * (factor * b.evaluate(values)) : a.evaluate(values) / (factor * b.evaluate(values));
  return { units, isConstant: a.isConstant && b.isConstant, evaluate };
}

function power(base: Term, exponent: Term): Term {
  const ratio = conversion(spell(exponent.units), '');
  if (ratio === undefined) throw new JobError([], `an exponent cannot be in ${spell(exponent.units)}`);
  if (!exponent.isConstant && spell(base.units) !== '')
    throw new JobError([], `a quantity in ${spell(base.units)} needs a constant exponent`);
  const constant = exponent.isConstant ? exponent.evaluate([]) : 0;
  return {
    units: new Map([...base.units].map(([unit, own]) => [unit, own * constant])),
    isConstant: base.isConstant && exponent.isConstant,
    evaluate: (values) => base.evaluate(values) ** (ratio * exponent.evaluate(values)),
  };
}

/** `evaluate` takes the values of the parameters in their order. */
export function parseExpression(text: string, parameters: readonly { name: string; unit: string }[]): Expression {
  if (text.length > LONGEST) throw new JobError([], `an expression may have ${LONGEST} characters`);
  const tokens = text.replaceAll('−', '-').match(TOKEN) ?? [];
  const names = parameters.map(({ name }) => name);
  let next = 0;
  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens[next]) ? tokens[next++] : undefined;
  const unexpected = (): JobError =>
    new JobError(
      [],
      `${quoted(text)} ${next < tokens.length ? `cannot go on with ${quoted(tokens[next])}` : 'ends too soon'}; use names, plain numbers and + - * / ^ ( )`,
    );

  function terms(): Term {
    let term = factors();
    for (let sign; (sign = take('+', '-'));) term = sum(term, factors(), sign === '+' ? 1 : -1);
    return term;
  }
  function factors(): Term {
    let term = signed();
    for (let sign; (sign = take('*', '/'));) term = product(term, signed(), sign === '*' ? 1 : -1);
    return term;
  }
  /** A power binds more tightly than the sign before it, and groups to the right. */
  function signed(): Term {
    if (take('+')) return signed();
    if (take('-')) {
      const term = signed();
      return { ...term, evaluate: (values) => -term.evaluate(values) };
    }
    const base = atom();
    return take('^') ? power(base, signed()) : base;
  }
  function atom(): Term {
    if (take('(')) {
      const inner = terms();
      if (!take(')')) throw unexpected();
      return inner;
    }
    const token = tokens.at(next) ?? '';
    if (!/^(\.?\d|[\p{L}_])/u.test(token)) throw unexpected();
    next++;
    if (/^\.?\d/.test(token)) return { units: new Map(), isConstant: true, evaluate: () => Number(token) };
    const index = names.indexOf(token);
    if (index < 0) throw new JobError([], `no parameter is named ${quoted(token)}; ${suggest(token, names)}`);
    const { unit } = parameters[index];
    return { units: new Map(unit === '' ? [] : [[unit, 1]]), isConstant: false, evaluate: (values) => values[index] };
  }

  const { units, evaluate } = terms();
  if (next < tokens.length) throw unexpected();
  return { unit: spell(units), evaluate };
}
