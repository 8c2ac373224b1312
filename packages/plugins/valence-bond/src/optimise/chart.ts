import { inner, largest } from '@spindrift/numerics';

export interface Sample {
  /** Infinite where the orbitals are linearly dependent. */
  readonly value: number;
  readonly gradient: Float64Array;
}

/** Coordinates about a wavefunction, without the directions that only change a norm or mix the core in. */
export interface Chart<Self> {
  /** About the second derivative along each coordinate. */
  readonly curvature: Float64Array;
  /** Whether other directions that change nothing remain. */
  readonly isRedundant: boolean;
  readonly origin: Sample;
  /** Whether the value may go on falling without a minimum: orbitals merge, or a free core undoes their localisation. */
  isCollapsing?(): boolean;
  at(x: Float64Array): Sample;
  /** The chart about another point. */
  moved(x: Float64Array): Self;
}

export interface Point extends Sample {
  readonly x: Float64Array;
}

/** A chart in coordinates that make its estimated Hessian the unit matrix. */
export class Scaled<Own extends Chart<Own>> {
  readonly #scales: Float64Array;
  readonly origin: Point;

  constructor(readonly chart: Own) {
    this.#scales = chart.curvature.map((value) => value ** -0.5);
    const { value, gradient } = chart.origin;
    this.origin = { x: new Float64Array(gradient.length), value, gradient: this.#times(gradient) };
  }

  #times(x: Float64Array): Float64Array {
    const result = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) result[i] = x[i] * this.#scales[i];
    return result;
  }

  at(x: Float64Array): Point {
    const { value, gradient } = this.chart.at(this.#times(x));
    return { x, value, gradient: this.#times(gradient) };
  }

  moved(x: Float64Array): Scaled<Own> {
    return new Scaled(this.chart.moved(this.#times(x)));
  }

  /** Of a step, as an angle of rotation. */
  length(step: Float64Array): number {
    const own = this.#times(step);
    return Math.sqrt(inner(own, own));
  }

  /** The largest element of the gradient, in the chart's own coordinates. */
  slope({ gradient }: Sample): number {
    return largest(gradient.map((value, i) => value / this.#scales[i]));
  }

  /** Changes of the value below this are rounding errors. */
  get noise(): number {
    return 2e-14 * Math.max(10, Math.abs(this.origin.value));
  }
}
