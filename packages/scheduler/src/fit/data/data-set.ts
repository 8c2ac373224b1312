import { JobError, type Task } from '@spindrift/core';
import { sizeOf } from '../../study/arrays.js';
import type { DataSettings } from '../../study/schema.js';
import { pointsOf, type Points } from './points.js';
import { entriesOf, Sampler, variableOf, type Variables } from './sampler.js';
import { transformed } from './series.js';
import { tableOf, type Table } from './table.js';

/** The data of a set, and at their points the model: one curve, or one for each component. */
export interface Reading {
  readonly points: Points;
  readonly curves: readonly Float64Array[];
}

/** A data set that has met its model. Refusals have their paths below the set. */
export class DataSet {
  readonly points: Points;
  readonly #task: Task;
  readonly #isByEntry: boolean;
  readonly #samplers: Sampler[];

  /** `first` are the variables of the model at the start. */
  constructor(
    readonly settings: DataSettings,
    table: Table,
    task: Task,
    first: Variables,
  ) {
    this.#task = task;
    this.#isByEntry = table.coordinates.length === 0;
    this.points = this.#pointsOf(table, first);
    this.#samplers = this.#samplersOf(this.points);
  }

  /** Whether its noise is known, so that its term of the objective is χ². */
  get isKnown(): boolean {
    return (this.points.sigma ?? this.points.trials) !== undefined;
  }

  get weight(): number {
    return typeof this.settings.weight === 'number' ? this.settings.weight : 1;
  }

  /** `source` are the variables of the job of `from`, if its numbers are varied. */
  read(models: readonly Variables[], source?: Variables): Reading {
    const { transform } = this.settings;
    const table = source && tableOf(source, this.settings, this.#task, () => undefined);
    if (table && table.measured[0].values.length !== this.points.table.measured[0].values.length)
      throw new JobError(['from'], 'the number of its points has changed');
    const points = table ? this.#pointsOf(table, models[0], this.points) : this.points;
    const samplers = table ? this.#samplersOf(points) : this.#samplers;
    const curves = models.map((variables) => {
      const curve = new Float64Array(points.data.length);
      let start = 0;
      for (const [i, sampler] of samplers.entries())
        sampler.sample(variables, curve.subarray(start, (start += points.parts[i].rows.length)));
      return transform ? transformed(transform, curve, points.series()) : curve;
    });
    return { points, curves };
  }

  #pointsOf(table: Table, model: Variables, like?: Points): Points {
    const unitOf = (name: string): string => variableOf(model, name).unit;
    return pointsOf(this.#isByEntry ? withModelCoordinates(table, model) : table, this.settings, unitOf, like);
  }

  #samplersOf({ table, parts }: Points): Sampler[] {
    return parts.map((part) => new Sampler(table, part, this.#isByEntry, this.settings.scale !== false));
  }
}

/** Data without coordinates take those of their entries in the model, for ranges, baselines and plots. */
function withModelCoordinates(table: Table, model: Variables): Table {
  const { name } = table.measured[0];
  const { dims, shape } = variableOf(model, name);
  const entries = entriesOf(table, model, name);
  const coordinates = dims.flatMap((dim, d) => {
    const axis = model[dim];
    if (!axis || dim === name) return [];
    const stride = sizeOf(shape.slice(d + 1));
    const indices = entries.map((entry) => Math.floor(entry / stride) % shape[d]);
    const { unit, values, labels } = axis;
    return [
      {
        name: dim,
        unit,
        values: Float64Array.from(indices, (i) => values[i]),
        labels: labels && indices.map((i) => labels[i]),
      },
    ];
  });
  return { ...table, coordinates };
}
