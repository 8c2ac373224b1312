/**
 * J_n(x) for whole n ≥ 0, as the mean of cos(nθ − x sin θ) over θ. The midpoint rule is exact to rounding once it
 * resolves the oscillation, so the absolute error is near 1e-16. Series take over at small and at large |x|.
 */
export function besselJ(n: number, x: number): number {
  if (Math.abs(x) < 1) return powerSeries(n, x);
  if (x > 25 + n * n) return hankelSeries(n, x);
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

/** √(2/πx)·Re[exp(i(x − nπ/2 − π/4))·Σ i^k a_k/x^k], with a_k = a_{k−1}·(4n² − (2k − 1)²)/8k. */
function hankelSeries(n: number, x: number): number {
  let [even, odd] = [1, 0];
  for (let k = 1, term = 1; Math.abs(term) > 1e-17; k++) {
    term *= ((k % 2 === 0 ? -1 : 1) * (4 * n * n - (2 * k - 1) ** 2)) / (8 * k * x);
    if (k % 2 === 0) even += term;
    else odd += term;
  }
  const angle = x - (n / 2 + 1 / 4) * Math.PI;
  return Math.sqrt(2 / (Math.PI * x)) * (even * Math.cos(angle) - odd * Math.sin(angle));
}
