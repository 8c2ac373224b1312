/**
 * J_n(x) for whole n ≥ 0, as the mean of cos(nθ − x sin θ) over θ. The midpoint rule is exact to rounding once it
 * resolves the oscillation, so the absolute error is near 1e-16 and the cost grows with |x|.
 */
export function besselJ(n: number, x: number): number {
  if (Math.abs(x) < 1) return powerSeries(n, x);
  const points = Math.ceil((Math.abs(x) + n) / 2 + 6 * Math.cbrt(Math.abs(x))) + 8;
  let sum = 0;
  for (let i = 0; i < points; i++) {
    const angle = (Math.PI * (i + 0.5)) / points;
    sum += Math.cos(n * angle - x * Math.sin(angle));
  }
  return sum / points;
}

/** Σ (−1)^k (x/2)^(2k+n)/(k!(k+n)!), which keeps all digits as J_n tends to zero. */
function powerSeries(n: number, x: number): number {
  let term = 1;
  for (let k = 1; k <= n; k++) term *= x / (2 * k);
  let sum = term;
  for (let k = 1; k <= 9; k++) sum += term *= (-x * x) / (4 * k * (k + n));
  return sum;
}
