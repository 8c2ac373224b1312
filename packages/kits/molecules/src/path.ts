/** The geometries of a rigid scan. */
import { below, cross, dot, JobError, vectorOf, type Quantities } from '@spindrift/core';
import { z } from 'zod';
import { atomNamed, BOHR, checkDistances, distance, type Molecule } from './atoms.js';

const MOST_POINTS = 100_000;

export interface ScanPath {
  readonly frames: readonly Molecule[];
  /** The variable `point`: the distance, the angle, or the frame's index. */
  readonly coordinate: { readonly values: readonly number[]; readonly unit: string };
}

/** For `experiment.bond`. */
export function bondSchema(words: Quantities) {
  return z
    .strictObject({ atoms: z.array(z.string()).length(2), values: words.axis('length', 'positive') })
    .describe('Sets the distance of two atoms by moving the second along their line');
}

/** Along `experiment.bond`, or without it through the frames of the file. `closest` is in ångström. */
export function scanPath(
  frames: readonly Molecule[],
  bond: z.output<ReturnType<typeof bondSchema>> | undefined,
  closest: number,
): ScanPath {
  return below(['experiment', 'bond'], () => {
    if (!bond && frames.length === 1) throw new JobError([], 'is missing; give it, or a geometry with several frames');
    if (!bond) return { frames, coordinate: { values: frames.map((_, k) => k), unit: '1' } };
    if (frames.length > 1) throw new JobError([], 'cannot stand beside a geometry with several frames');
    const [start] = frames;
    const [a, b] = bond.atoms.map((name, k) => start[below(['atoms', k], () => atomNamed(start, name))]);
    if (a === b) throw new JobError(['atoms'], 'needs two different atoms');
    if (bond.values.length > MOST_POINTS) throw new JobError(['values'], `may have ${MOST_POINTS} points`);
    const values = Array.from(bond.values, (metres) => metres * 1e10);
    const moved = values.map((length) => {
      const share = length / BOHR / distance(a, b);
      const position = vectorOf((axis) => a.position[axis] + share * (b.position[axis] - a.position[axis]));
      const frame = start.map((atom) => (atom === b ? { ...b, position } : atom));
      below(['values'], () => checkDistances(frame, closest));
      return frame;
    });
    return { frames: moved, coordinate: { values, unit: 'angstrom' } };
  });
}

/** For `experiment.angle`. */
export function angleSchema(words: Quantities) {
  return z
    .strictObject({ atoms: z.array(z.string()).length(3), values: words.axis('angle') })
    .describe('Sets the angle of three atoms by turning the third about the second, in their plane');
}

/** Along `experiment.angle`. `closest` is in ångström. */
export function anglePath(
  frames: readonly Molecule[],
  angle: z.output<ReturnType<typeof angleSchema>>,
  closest: number,
): ScanPath {
  return below(['experiment', 'angle'], () => {
    if (frames.length > 1) throw new JobError([], 'cannot stand beside a geometry with several frames');
    const [start] = frames;
    const [a, b, c] = angle.atoms.map((name, k) => start[below(['atoms', k], () => atomNamed(start, name))]);
    if (new Set([a, b, c]).size < 3) throw new JobError(['atoms'], 'needs three different atoms');
    if (angle.values.length > MOST_POINTS) throw new JobError(['values'], `may have ${MOST_POINTS} points`);
    const [along, arm] = [a, c].map((end) => vectorOf((k) => (end.position[k] - b.position[k]) / distance(end, b)));
    const across = cross(cross(along, arm), along);
    const [sine, length] = [Math.sqrt(dot(across, across)), distance(b, c)];
    if (sine < 1e-6) throw new JobError(['atoms'], 'lie on a line, and so give no plane; start from a bent geometry');
    const moved = Array.from(angle.values, (turn) => {
      const [x, y] = [length * Math.cos(turn), (length * Math.sin(turn)) / sine];
      const position = vectorOf((k) => b.position[k] + x * along[k] + y * across[k]);
      const frame = start.map((atom) => (atom === c ? { ...c, position } : atom));
      below(['values'], () => checkDistances(frame, closest));
      return frame;
    });
    const values = Array.from(angle.values, (turn) => (turn * 180) / Math.PI);
    return { frames: moved, coordinate: { values, unit: 'deg' } };
  });
}
