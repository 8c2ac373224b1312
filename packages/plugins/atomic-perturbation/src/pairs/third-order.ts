/** E_3 = ⟨Ψ1|W − E_1|Ψ1⟩, diagram by diagram. The comments give each in spin orbitals; i, j, k, m are holes. */
import { addMultiple, inner, range, total } from '@spindrift/numerics';
import { threeJ } from '@spindrift/rotor';
import { applied, square, times } from '../arrays.js';
import { coulomb, type ZerothOrder } from '../zeroth-order.js';
import { alike, holes, overHoles, PAIRS, type Doubles, type Singles } from './first-order.js';

const others = (i: number, among = holes): number[] => among.filter((j) => j !== i);

/** The diagrams with singles that only s waves enter. */
function withSingles({ grid }: ZerothOrder, singles: Singles, { fields, amplitude }: Doubles): number {
  const { orbitals: o, amplitudes: t, sources } = singles;
  const integral = (a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): number =>
    inner(times(a, b), coulomb(grid, c, d));
  return overHoles((i) => {
    // t_i^a u_ab t_i^b − t_i^a u_ji t_j^a + t_i^a ⟨aj‖ib⟩ t_j^b
    const twoSingles =
      inner(t[i], applied(fields[i], t[i])) +
      overHoles((j) => integral(t[i], o[i], o[j], t[j])) -
      overHoles((j) => inner(t[i], t[j]) * inner(o[j], sources[i]) + integral(t[i], t[j], o[j], o[i]), alike(i));
    // 2 t_i^a u_jb t_ij^ab − t_i^a ⟨jk‖ib⟩ t_jk^ab
    const through = (j: number, k: number, right: Float64Array): number => inner(t[i], applied(amplitude(j, k), right));
    const withDouble =
      overHoles((j) => through(i, j, sources[j]), others(i)) -
      overHoles((j) => overHoles((k) => through(j, k, times(o[k], coulomb(grid, o[j], o[i]))), others(j)), alike(i));
    return twoSingles + 2 * withDouble;
  });
}

/** Σ A·B·(left(r₁) + right(r₂)) */
function between(A: Float64Array, B: Float64Array, left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let a = 0, at = 0, n = left.length; a < n; a++)
    for (let b = 0, own = left[a]; b < n; b++, at++) sum += A[at] * B[at] * (own + right[b]);
  return sum;
}

/** A·a(r₂) + B·b(r₂) */
function scaledColumns(
  sum: Float64Array,
  A: Float64Array,
  a: Float64Array,
  B: Float64Array,
  b: Float64Array,
): Float64Array {
  for (let at = 0, n = a.length; at < sum.length;)
    for (let k = 0; k < n; k++, at++) sum[at] = A[at] * a[k] + B[at] * b[k];
  return sum;
}

/** The diagrams that keep l. Y[k][j] is the Coulomb potential of o_k·o_j. */
function withinWave(
  { grid, linearAlgebra, scratch }: ZerothOrder,
  singles: Singles,
  Y: Float64Array[][],
  doubles: Doubles,
): number {
  const { orbitals: o, amplitudes: t, sources } = singles;
  const { l, fields, amplitude } = doubles;
  const [n, kernel] = [grid.size, grid.repulsion(l)];
  /** ⟨A, A·M⟩ */
  const quadratic = (A: Float64Array, M: Float64Array): number =>
    inner(A, linearAlgebra.multiply(square(A), square(M), { into: scratch[0] }).data);
  const zero = new Float64Array(n);

  // t_i^a ⟨aj‖bc⟩ t_ij^bc, and the direct part of t_ij^ab ⟨kb‖cj⟩ t_ik^ac
  const rings = overHoles((i) => {
    const [j, k] = others(i);
    const X = scaledColumns(scratch[1], amplitude(i, j), o[j], amplitude(i, k), o[k]);
    return 2 * between(X, kernel, t[i], zero) + quadratic(X, kernel);
  });

  // The rest is summed over both orders of each pair, (i, j) and (j, i), which leaves A_ij and A_km.
  const rest = PAIRS.map(({ i, j, weight }) => {
    const A = amplitude(i, j);
    // ½ t_ij^ab u_bc t_ij^ac
    let sum = quadratic(A, fields[j]) + (weight === 1 ? quadratic(amplitude(j, i), fields[i]) : 0);
    for (const other of PAIRS.filter((own) => own.weight === weight)) {
      const { i: k, j: m } = other;
      // ⅛ t_ij^ab ⟨km‖ij⟩ t_km^ab
      let constant = inner(times(o[k], o[i]), Y[m][j]) - (weight === 1 ? 0 : inner(times(o[m], o[i]), Y[k][j]));
      const local = new Float64Array(n);
      // −½ t_ij^ab u_kj t_ik^ab, and the exchange part of t_ij^ab ⟨kb‖cj⟩ t_ik^ac
      for (const [from, to] of [...(k === i ? [[j, m]] : []), ...(m === j ? [[i, k]] : [])]) {
        constant -= inner(o[to], sources[from]);
        addMultiple(local, -1, Y[to][from]);
      }
      sum +=
        weight *
        between(
          A,
          amplitude(k, m),
          local,
          local.map((value) => value + constant),
        );
    }
    return sum;
  });
  return rings + (2 * l + 1) * total(rest);
}

/** Σ_pairs weight·A·B point by point, folded onto the lower triangle, since the kernels are symmetric. */
function densityOf(into: Float64Array, A: readonly Float64Array[], B: readonly Float64Array[]): void {
  const [a0, a1, a2] = A;
  const [b0, b1, b2] = B;
  for (let a = 0, n = Math.sqrt(into.length) | 0; a < n; a++) {
    for (let at = a * n, mirror = a; at <= a * (n + 1); at++, mirror += n)
      into[at] =
        a0[at] * b0[at] + a0[mirror] * b0[mirror] + a1[at] * b1[at] + a1[mirror] * b1[mirror] + a2[at] * b2[at];
    into[a * (n + 1)] /= 2;
  }
}

function onLowerHalf(density: Float64Array, kernel: Float64Array, n: number): number {
  let sum = 0;
  for (let a = 0; a < n; a++) for (let at = a * n, end = at + a; at <= end; at++) sum += density[at] * kernel[at];
  return sum;
}

/** ⅛ t_ij^ab ⟨ab‖cd⟩ t_ij^cd between each wave and those up to it, in both directions. */
function ladders({ grid }: ZerothOrder, waves: readonly Doubles[]): number[] {
  const density = new Float64Array(grid.size ** 2);
  const amplitudes = waves.map(({ amplitude }) => PAIRS.map(({ i, j }) => amplitude(i, j)));
  return waves.map(({ l }) => {
    const terms = range(l + 1).map((own) => {
      densityOf(density, amplitudes[l], amplitudes[own]);
      const ranks = range(own + 1).map((step) => l - own + 2 * step);
      const sum = total(
        ranks.map((k) => threeJ(l, k, own, 0, 0, 0) ** 2 * onLowerHalf(density, grid.repulsion(k), grid.size)),
      );
      return (own === l ? 1 : 2) * (2 * own + 1) * sum;
    });
    return (2 * l + 1) * total(terms);
  });
}

/** What each wave adds to E_3 of the waves below it. */
export function thirdOrderByL(zeroth: ZerothOrder, singles: Singles, waves: readonly Doubles[]): number[] {
  const Y = singles.orbitals.map((a) => singles.orbitals.map((b) => coulomb(zeroth.grid, a, b)));
  return ladders(zeroth, waves).map(
    (ladder, l) =>
      ladder + withinWave(zeroth, singles, Y, waves[l]) + (l === 0 ? withSingles(zeroth, singles, waves[0]) : 0),
  );
}
