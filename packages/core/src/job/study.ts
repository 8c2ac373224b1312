/** The keys `fit` and `sweep`, which any job may carry. The scheduler validates and runs them. */

type Quantity = string | number;
type OneOrMore<T> = T | readonly T[];

/** Keys that are merged over those of the job. */
interface JobKeys {
  readonly task?: string;
  readonly system?: object;
  readonly experiment?: object;
  readonly options?: object;
}

export interface FitData extends JobKeys {
  readonly name?: string;
  readonly solver?: string;
  readonly file?: string;
  readonly columns?: readonly { readonly name: string; readonly unit?: string }[];
  readonly values?: OneOrMore<Quantity>;
  readonly at?: readonly (number | string)[];
  /** A job of the same solver whose result is the data. */
  readonly from?: JobKeys & { readonly task: string };
  readonly variable?: OneOrMore<string>;
  readonly likelihood?: 'gaussian' | 'binomial';
  readonly scale?: boolean | 'each';
  readonly baseline?: number;
  readonly sigma?: OneOrMore<Quantity>;
  readonly weight?: OneOrMore<number>;
  readonly range?: OneOrMore<Quantity>;
  readonly exclude?: readonly OneOrMore<Quantity>[];
  readonly transform?: 'integral' | 'derivative';
}

export interface Fit {
  readonly data: OneOrMore<FitData>;
  readonly vary: readonly {
    readonly name?: string;
    readonly path: OneOrMore<string>;
    readonly from?: Quantity;
    readonly to?: Quantity;
    readonly spacing?: 'linear' | 'log';
  }[];
  readonly tie?: readonly { readonly path: OneOrMore<string>; readonly equals: string }[];
  readonly method?: 'levenberg-marquardt' | 'simplex' | 'global';
  readonly combine?: 'likelihood' | 'product' | 'sum';
  readonly uncertainty?: 'covariance' | 'profile' | 'bootstrap';
  readonly tolerance?: number;
  readonly maxEvaluations?: number;
  readonly samples?: number;
  readonly seed?: number;
}

/** One entry of `sweep`; the first is the slowest dimension. */
export interface Sweep<Name extends string = string> {
  readonly name: Name;
  readonly path: OneOrMore<string>;
  readonly values:
    | OneOrMore<Quantity>
    | { readonly from: Quantity; readonly to: Quantity; readonly points: number; readonly spacing?: 'linear' | 'log' };
  /** The name of an earlier entry that this one moves in step with. */
  readonly with?: string;
}
