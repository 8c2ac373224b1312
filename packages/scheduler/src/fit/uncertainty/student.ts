/** The 97.5 % point of the normal distribution. */
const NORMAL = 1.959963984540054;
/** For one to four degrees of freedom, where the series is poor. */
const FEW = [12.706205, 4.302653, 3.182446, 2.776445];

/** The 97.5 % point of Student's t, by the Cornish-Fisher series; good to 1e-4 of itself. */
export function studentLimit(degreesOfFreedom: number): number {
  const z = NORMAL;
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return FEW[degreesOfFreedom - 1] ?? terms.reduce((sum, term, k) => sum + term / degreesOfFreedom ** k, 0);
}
