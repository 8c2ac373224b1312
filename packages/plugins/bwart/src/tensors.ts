/** The signals: components, in some frame, of the unit tensors that are fixed in the molecule. */
import { COMPONENTS, componentsOfRank, IDENTITY, overlap, turned, type Flat } from '@spindrift/redfield';

export function quaternionMatrix([w, x, y, z]: readonly number[]): Flat {
  const [xx, yy, zz] = [x * x, y * y, z * z];
  const doubled = [
    0.5 - yy - zz,
    x * y - w * z,
    x * z + w * y,
    x * y + w * z,
    0.5 - xx - zz,
    y * z - w * x,
    x * z - w * y,
    y * z + w * x,
    0.5 - xx - yy,
  ];
  return doubled.map((value) => 2 * value);
}

/** A unit tensor of one rank, fixed in the molecule. Its components in another frame are the signals f_p. */
export interface Channel {
  readonly rank: number;
  readonly tensor: Flat;
}

/** What each signal stands for. */
export function signalsOf(channels: readonly Channel[]): { channel: number; component: number; rank: number }[] {
  return channels.flatMap(({ rank }, channel) =>
    componentsOfRank(rank).map((component) => ({ channel, component, rank })),
  );
}

/** The signals of a molecule whose axes are the columns of `rotation`. */
export function signalsAt(channels: readonly Channel[], rotation: Flat): number[] {
  const signals: number[] = [];
  for (const { rank, tensor } of channels) {
    const seen = turned(rotation, tensor);
    for (const component of componentsOfRank(rank)) signals.push(overlap(COMPONENTS[component], seen));
  }
  return signals;
}

/** Signals of the macromolecule's frame, in the laboratory. */
export function turnSignals(channels: readonly Channel[], rotation: Flat, signals: ArrayLike<number>): number[] {
  let p = 0;
  const tensorOf = ({ rank }: Channel): Channel => {
    const weights = componentsOfRank(rank).map((component) => ({ unit: COMPONENTS[component], weight: signals[p++] }));
    return {
      rank,
      tensor: IDENTITY.map((_, i) => weights.reduce((sum, { unit, weight }) => sum + weight * unit[i], 0)),
    };
  };
  return signalsAt(channels.map(tensorOf), rotation);
}
