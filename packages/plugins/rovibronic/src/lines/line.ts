import type { Level } from '../levels/levels.js';
import type { Model } from '../model/model.js';

/** A line of a model or of a list. What a list does not know is NaN. */
export interface Line {
  readonly name: string;
  readonly position: number;
  readonly intensity: number;
  readonly strength: number;
  readonly einsteinA: number;
  /** Its intensity in cm a molecule. */
  readonly hitran: number;
  readonly lowerEnergy: number;
  readonly gUpper: number;
  readonly gLower: number;
  readonly error: number;
  readonly ends?: { readonly model: Model; readonly upper: Level; readonly lower: Level };
}

/** Joins each line, by rising position, to the group before it if their gap is below `gap`. The strongest gives its name. */
export function merged(lines: readonly Line[], gap: number): Line[] {
  if (gap === 0) return [...lines];
  const groups: Line[][] = [];
  for (const [i, line] of lines.entries())
    if (i > 0 && line.position - lines[i - 1].position < gap) groups[groups.length - 1].push(line);
    else groups.push([line]);
  return groups.map((group) => {
    if (group.length === 1) return group[0];
    const sum = (valueOf: (line: Line) => number): number => group.reduce((all, line) => all + valueOf(line), 0);
    const strongest = group.reduce((a, b) => (Math.abs(b.intensity) > Math.abs(a.intensity) ? b : a));
    const weight = sum(({ intensity }) => Math.abs(intensity));
    const offset =
      weight > 0 ? sum(({ intensity, position }) => Math.abs(intensity) * (position - strongest.position)) / weight : 0;
    return {
      ...strongest,
      position: strongest.position + offset,
      intensity: sum(({ intensity }) => intensity),
      strength: sum(({ strength }) => strength),
      hitran: sum(({ hitran }) => hitran),
      // A·g′ adds, as the strength does.
      einsteinA: sum(({ einsteinA, gUpper }) => einsteinA * gUpper) / strongest.gUpper,
    };
  });
}
