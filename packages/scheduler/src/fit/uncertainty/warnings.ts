import type { Landscape, Point } from '../landscape.js';
import type { Covariance } from './covariance.js';

const STRONG_CORRELATION = 0.99;

/** What makes the errors of a fit doubtful, by the names of the unknowns. */
export function doubtsOf({ parameters, problem, size }: Landscape, best: Point, covariance: Covariance): string[] {
  const warnings: string[] = [];
  for (const [i, { name, lower, upper, scale }] of parameters.entries()) {
    const side = [lower, upper].findIndex((bound) => Math.abs(best.x[i] - bound) <= 1e-7 * scale);
    if (side >= 0)
      warnings.push(`${name} is at its ${side === 0 ? 'lower' : 'upper'} bound, where its error is only a guide`);
  }
  const names = parameters.map(({ name }) => name);
  for (const [k, { settings, points }] of problem.sets.entries()) {
    const { coefficients } = best.comparisons[k];
    const scales = coefficients.length - points.powers.length;
    for (const [c, value] of coefficients.entries()) {
      const part = c >= scales ? 'baseline' : settings.scale === 'each' ? `scale.${c}` : 'scale';
      names.push(`${settings.name}.${part}`);
      if (c < scales && settings.scale === 'each' && value === 0)
        warnings.push(`${names.at(-1)} is at its lower bound, zero`);
    }
    if (settings.transform)
      warnings.push(
        `the ${settings.transform} correlates the noise of ${settings.name}, which the errors do not allow for`,
      );
  }
  for (const group of covariance.loose) {
    const own = [...new Set(group.map((j) => names[j]))];
    const what = own.length > 1 ? `a combination of ${own.slice(0, -1).join(', ')} and ${own.at(-1)}` : own[0];
    warnings.push(`the data do not fix ${what}, so ${own.length > 1 ? 'these have' : 'it has'} no error`);
  }
  for (const i of parameters.keys()) {
    for (let j = i + 1; j < names.length; j++) {
      const correlation = covariance.correlation(i, j);
      if (Math.abs(correlation) > STRONG_CORRELATION)
        warnings.push(`${names[i]} and ${names[j]} have a correlation of ${correlation.toFixed(4)}`);
    }
  }
  if (size === names.length && !problem.sets.every(({ isKnown }) => isKnown))
    warnings.push('there are as many unknowns as points, so the noise cannot be estimated; give "sigma"');
  return warnings;
}
