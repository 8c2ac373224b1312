/** The multiplets of the total spin of equivalent nuclei. Three or more stand on a ring, whose symmetry sorts them. */
import { embeddedLinearAlgebra, inner, raising, range, realMatrixOf, total } from '@spindrift/numerics';
import { minusOneTo, reducedMomentum, threeJ } from '@spindrift/rotor';

export const MOST_PRODUCT_STATES = 2500;

export interface Multiplet {
  readonly spin: number;
  /** Cycling the nuclei gives exp(±2πi·m/count), and reversing the ring `flip`; both include the sign of fermions. */
  readonly m: number;
  readonly flip: number;
  /** Whether it stands for both members of an E pair. */
  readonly isPaired: boolean;
  /** How many of its kind no operator tells apart. */
  readonly copies: number;
  /** ⟨other‖Σᵢ T²(Iᵢ)‖this⟩ */
  readonly quadrupole: Map<Multiplet, number>;
}

/** The projections of the nuclei. */
type Product = readonly number[];
type Image = (state: Product) => (readonly [Product, number])[];

/** The product states of one total projection. */
class Layer {
  readonly #places: Map<string, number>;

  constructor(readonly states: readonly Product[]) {
    this.#places = new Map(states.map((state, i) => [String(state), i]));
  }

  /** What applies an operator to the vectors of another layer. */
  from(source: Layer, image: Image): (vector: ArrayLike<number>) => Float64Array {
    const links = source.states.map((state) =>
      image(state).map(([own, value]) => [this.#places.get(String(own)) ?? -1, value]),
    );
    return (vector) => {
      const result = new Float64Array(this.states.length);
      for (const [i, own] of links.entries())
        if (vector[i] !== 0) for (const [place, value] of own) if (place >= 0) result[place] += value * vector[i];
      return result;
    };
  }
}

/** The sum over the nuclei of an operator that raises a projection by `step`. */
const onEach =
  (step: number, element: (projection: number) => number): Image =>
  (state) =>
    state.map((own, i) => [state.with(i, own + step), element(own)]);

function ofRing(spin: number, count: number): Multiplet[] {
  const projections = range(2 * spin + 1).map((i) => i - spin);
  const products = range(count).reduce<Product[]>(
    (all) => all.flatMap((state) => projections.map((own) => [...state, own])),
    [[]],
  );
  const layerAt = (projection: number): Layer => new Layer(products.filter((state) => total(state) === projection));
  const permuted =
    (placeOf: (i: number) => number, swaps: number): Image =>
    (state) => [[state.map((_, i) => state[placeOf(i) % count]), minusOneTo(2 * spin * swaps)]];
  const found: { multiplet: Multiplet; layer: Layer; vector: Float64Array }[] = [];
  for (let own = count * spin; own >= 0; own--) {
    const [layer, above] = [layerAt(own), layerAt(own + 1)];
    const raise = above.from(
      layer,
      onEach(1, (projection) => raising(spin, projection)),
    );
    const lower = layer.from(
      above,
      onEach(-1, (projection) => raising(spin, -projection)),
    );
    const [forward, backward, reversed] = [
      permuted((i) => i + 1, count - 1),
      permuted((i) => i + count - 1, count - 1),
      permuted((i) => count - i, (count - 1) >> 1),
    ].map((image) => layer.from(layer, image));
    // These commute, and the factors keep their eigenvalues apart. I₋I₊ is 0 at the top of a multiplet, and else at least 2.
    const size = layer.states.length;
    const columns = range(size).map((i) => {
      const unit = new Float64Array(size).fill(1, i, i + 1);
      const [a, b, c, d] = [lower(raise(unit)), forward(unit), backward(unit), reversed(unit)];
      return a.map((value, j) => 10 * value + (b[j] + c[j]) / 2 + 2 * d[j]);
    });
    const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(realMatrixOf(size, size, (i, j) => columns[i][j]));
    for (const [k, value] of values.entries()) {
      const flip = Math.sign(value);
      if (value > 4) break;
      const m = Math.round((Math.acos(Math.max(-1, Math.min(1, value - 2 * flip))) * count) / (2 * Math.PI));
      const isPaired = (2 * m) % count !== 0;
      if (isPaired && flip < 0) continue;
      const multiplet = { spin: own, m, flip, isPaired, copies: 1, quadrupole: new Map<Multiplet, number>() };
      found.push({ multiplet, layer, vector: values.map((_, i) => vectors.data[i * size + k]) });
    }
  }
  const isAlike = (a: Multiplet, b: Multiplet): boolean => a.m === b.m && a.flip === b.flip;
  const multiplets = found.map(({ multiplet }) => multiplet);
  if (spin < 1)
    return multiplets.flatMap((own) => {
      const same = multiplets.filter((other) => other.spin === own.spin && isAlike(other, own));
      return same[0] === own ? [{ ...own, copies: same.length }] : [];
    });
  const wignerEckart = (bra: number, ket: number, to: number, from: number): number =>
    minusOneTo(bra - to) * threeJ(bra, 2, ket, -to, to - from, from);
  for (const ket of found) {
    const images = new Map<Layer, Float64Array>();
    for (const { multiplet, layer, vector } of found) {
      const [to, from] = [multiplet.spin, ket.multiplet.spin];
      if (Math.abs(to - from) > 2 || to + from < 2 || !isAlike(multiplet, ket.multiplet)) continue;
      const single = onEach(
        to - from,
        (own) => reducedMomentum(spin, 2) * wignerEckart(spin, spin, own + to - from, own),
      );
      const image = images.get(layer) ?? layer.from(ket.layer, single)(ket.vector);
      images.set(layer, image);
      ket.multiplet.quadrupole.set(multiplet, inner(vector, image) / wignerEckart(to, from, to, from));
    }
  }
  return multiplets;
}

const known = new Map<string, readonly Multiplet[]>();

/** The same objects every time. */
export function multipletsOf(spin: number, count: number): readonly Multiplet[] {
  const key = `${spin} ${count}`;
  const plain = (own: number): Multiplet => ({
    spin: own,
    m: 0,
    flip: 1,
    isPaired: false,
    copies: 1,
    quadrupole: new Map(),
  });
  const all =
    known.get(key) ?? (count > 2 ? ofRing(spin, count) : (count === 1 ? [spin] : range(2 * spin + 1)).map(plain));
  known.set(key, all);
  return all;
}

/** How many spin functions a multiplet stands for, where no symmetry chooses among them. */
export const copiesOf = ({ copies, isPaired }: Multiplet): number => (isPaired ? 2 : 1) * copies;
