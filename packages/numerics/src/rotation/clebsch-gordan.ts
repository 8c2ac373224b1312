const logFactorials = [0];

export function logFactorial(n: number): number {
  while (logFactorials.length <= n)
    logFactorials.push(logFactorials[logFactorials.length - 1] + Math.log(logFactorials.length));
  return logFactorials[n];
}

/**
 * ⟨j₁ m₁; j₂ m₂|j m₁+m₂⟩ in the Condon–Shortley convention, by Racah's sum. The sum alternates and has at most
 * 2·min(j₁, j₂, j) + 1 terms, so it keeps ten digits while one of the three is below about 20, however large the others.
 */
export function clebschGordan(j1: number, m1: number, j2: number, m2: number, j: number): number {
  const m = m1 + m2;
  if (Math.abs(m1) > j1 || Math.abs(m2) > j2 || Math.abs(m) > j || j > j1 + j2 || j < Math.abs(j1 - j2)) return 0;
  if (!Number.isInteger(j1 + j2 + j) || !Number.isInteger(j1 + m1) || !Number.isInteger(j2 + m2)) return 0;
  const [a, b, c, d, e] = [j1 + j2 - j, j1 - m1, j2 + m2, j - j2 + m1, j - j1 - m2];
  const first = Math.max(0, -d, -e);
  let sum = 1;
  let magnitude = 1;
  for (let k = first, term = 1; k < Math.min(a, b, c); k++) {
    term *= -((a - k) * (b - k) * (c - k)) / ((k + 1) * (d + k + 1) * (e + k + 1));
    sum += term;
    magnitude += Math.abs(term);
  }
  // Zeros by symmetry are exact, which keeps matrices sparse.
  if (Math.abs(sum) < 1e-15 * magnitude) return 0;
  const f = logFactorial;
  const triangle = f(a) + f(j + j1 - j2) + f(j - j1 + j2) - f(j1 + j2 + j + 1);
  const projections = f(j + m) + f(j - m) + f(j1 + m1) + f(b) + f(c) + f(j2 - m2);
  const firstTerm = f(first) + f(a - first) + f(b - first) + f(c - first) + f(d + first) + f(e + first);
  return (first % 2 === 0 ? sum : -sum) * Math.sqrt(2 * j + 1) * Math.exp((triangle + projections) / 2 - firstTerm);
}
