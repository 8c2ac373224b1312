/** Ways to pick a and b among all that give the wanted row sums. */
import { range } from '@spindrift/numerics';
import { Fraction } from 'fraction.js';
import { solveExactly } from './exact-solve.js';
import { joins, sumOf, ZERO } from './integrals.js';
import type { Coefficients, Matrix, OpenShells } from './row-sums.js';

/** Entries that are one unknown: (m, n), and in a symmetric matrix also (n, m). `part` is 0 for a and 1 for b. */
interface Unknown {
  readonly part: number;
  readonly places: Matrix<number>;
}

/** The conditions on one block, or on a block and its transpose. Each ends on its right-hand side. */
interface Block {
  readonly unknowns: readonly Unknown[];
  readonly equations: Matrix<Fraction>;
  readonly isLoneS: boolean;
}

function blocksOf(
  { shells, integrals, orbitals, weights }: OpenShells,
  wanted: Matrix<Fraction>,
  isSymmetric: boolean,
): Block[] {
  const members = shells.map((_, shell) => range(orbitals.length).filter((m) => orbitals[m].shell === shell));
  const pairs = range(shells.length).flatMap((a) =>
    range(shells.length)
      .slice(isSymmetric ? a : 0)
      .map((b) => [a, b]),
  );
  return pairs.map(([first, second]) => {
    const entries = members[first].flatMap((m) =>
      members[second].filter((n) => !isSymmetric || n >= m).map((n) => [m, n]),
    );
    const unknowns = [0, 1].flatMap((part) =>
      entries.map(([m, n]) => ({
        part,
        places:
          isSymmetric && m !== n
            ? [
                [m, n],
                [n, m],
              ]
            : [[m, n]],
      })),
    );
    const rows = new Set([...members[first], ...(isSymmetric ? members[second] : [])]);
    const equations = [...rows].flatMap((m) =>
      range(integrals.length)
        .filter((x) => joins(integrals[x], first, second))
        .map((x) => [
          ...unknowns.map(({ part, places }) =>
            sumOf(places.filter(([row]) => row === m).map(([, n]) => weights[m][x][n][part])),
          ),
          wanted[m][x],
        ]),
    );
    return { unknowns, equations, isLoneS: first === second && shells[first].l === 0 };
  });
}

/** The least Σ (x − mean)² under M·x = t has x = mean + Mᵀλ/(its entries), where Mᵀλ sums to zero over a and over b. */
function flattest({ unknowns, equations, isLoneS }: Block): Fraction[] | undefined {
  if (isLoneS) return [ZERO, ZERO];
  const used = equations.map((row) => range(unknowns.length).filter((u) => row[u].n !== 0n));
  const onMeans = equations.map((row, i) =>
    [0, 1].map((part) => sumOf(used[i].filter((u) => unknowns[u].part === part).map((u) => row[u]))),
  );
  const gram = (i: number, j: number): Fraction =>
    sumOf(
      used[i]
        .filter((u) => equations[j][u].n !== 0n)
        .map((u) => equations[i][u].mul(equations[j][u]).div(unknowns[u].places.length)),
    );
  const { solution } = solveExactly([
    ...equations.map((row, i) => [...equations.map((_, j) => gram(i, j)), ...onMeans[i], row[unknowns.length]]),
    ...[0, 1].map((part) => [...onMeans.map((own) => own[part]), ZERO, ZERO, ZERO]),
  ]);
  return (
    solution &&
    unknowns.map(({ part, places }, u) =>
      sumOf(equations.map((row, i) => row[u].mul(solution[i])))
        .div(places.length)
        .add(solution[equations.length + part]),
    )
  );
}

/** None if they are to be symmetric and cannot be. */
export function flatGauge(
  open: OpenShells,
  wanted: Matrix<Fraction>,
  isSymmetric: boolean,
): { a: Fraction[][]; b: Fraction[][] } | undefined {
  const [a, b] = [0, 1].map(() => open.orbitals.map(() => open.orbitals.map(() => ZERO)));
  for (const block of blocksOf(open, wanted, isSymmetric)) {
    const values = flattest(block);
    if (!values) return undefined;
    block.unknowns.forEach(({ part, places }, u) => places.forEach(([m, n]) => ([a, b][part][m][n] = values[u])));
  }
  return { a, b };
}

export function freedomOf(
  open: OpenShells,
  wanted: Matrix<Fraction>,
): { exists: boolean; freeParameters: number; symmetricExists: boolean } {
  const solved = blocksOf(open, wanted, false).map(({ equations }) => solveExactly(equations));
  return {
    exists: solved.every(({ solution }) => solution),
    freeParameters: solved.reduce((left, { rank }) => left - rank, 2 * open.orbitals.length ** 2),
    symmetricExists: blocksOf(open, wanted, true).every(({ equations }) => solveExactly(equations).solution),
  };
}

/** The p–d and d–p blocks of Plakhutin, Arbuznikov and Trofimov (1993), Eqs. 33 to 36, in place of the flat ones. */
export function plakhutinGauge(
  { integrals, orbitals }: OpenShells,
  coefficients: readonly Fraction[],
  flat: Coefficients<Fraction>,
  free: Record<'a' | 'b', readonly number[]>,
): Coefficients<Fraction> {
  const [ps, ds] = [1, 2].map((l) => range(orbitals.length).filter((m) => orbitals[m].l === l));
  const [c0, c2, c1, c3] = coefficients
    .filter((_, x) => integrals[x].a !== integrals[x].b)
    .map((c) => c.div(orbitals[ps[0]].f).div(orbitals[ds[0]].f));
  const mix = (i: number, x: Fraction, j: number, y: Fraction, below = 1): Fraction =>
    x.mul(i).add(y.mul(j)).div(below);
  const filled = (key: 'a' | 'b', sigmaX: Fraction, sigmaZ: Fraction): Fraction[][] => {
    const [one, two, three] = free[key].map((value) => new Fraction(value));
    const [piX, piY, u, v] = [
      mix(1, sigmaX, 2, sigmaZ, 3),
      mix(4, sigmaX, -1, sigmaZ, 3),
      mix(5, sigmaZ, 1, one, 6),
      mix(5, sigmaX, -4, three),
    ];
    const pd = [
      [mix(5, piY, -3, one, 2), u, one, u, u],
      [mix(10, piX, -9, two), mix(6, two, -5, sigmaZ), two, two, two],
      [mix(6, three, -5, piY), v, v, three, three],
    ];
    const dp = [
      [sigmaX, piX, piY, piX, piX],
      [sigmaX, piY, piX, piX, piX],
      [sigmaZ, piX, piX, piY, piY],
    ];
    const matrix = flat[key].map((row) => [...row]);
    ps.forEach((p, i) => ds.forEach((d, j) => ([matrix[p][d], matrix[d][p]] = [pd[i][j], dp[i][j]])));
    return matrix;
  };
  return {
    a: filled('a', mix(4, c0, -35, c2, 240), mix(4, c0, 70, c2, 240)),
    b: filled('b', mix(405, c1, -980, c3, 900), mix(-540, c1, 490, c3, 900)),
  };
}
