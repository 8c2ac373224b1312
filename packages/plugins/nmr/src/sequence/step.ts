/** The steps of a sequence as plain data, in SI units and rad/s. Isotopes are numbers. */

export interface Pulse {
  readonly kind: 'pulse';
  readonly isotopes: readonly number[];
  readonly phases: readonly number[];
  readonly quadrature: boolean;
  readonly flip: number;
  /** 0 for an ideal pulse. */
  readonly duration: number;
  /** 2πν1 and the added phase of equal segments. */
  readonly segments: readonly (readonly [amplitude: number, phase: number])[];
  /** ∫G dt */
  readonly area: number;
  readonly alternate: boolean;
  readonly decoupled: readonly number[];
}

/** Free evolution, perhaps under a gradient. */
export interface Delay {
  readonly kind: 'delay';
  readonly duration: number;
  readonly area: number;
  readonly shape?: 'rectangle' | 'sine';
  readonly alternate: boolean;
  readonly decoupled: readonly number[];
}

export interface Evolution {
  readonly kind: 'evolve';
  readonly fraction: number;
  readonly decoupled: readonly number[];
}

export interface Selection {
  readonly kind: 'select';
  readonly orders: readonly (readonly [isotope: number, kept: readonly number[]])[];
}

export interface Loop {
  readonly kind: 'repeat';
  readonly count: number;
  readonly steps: readonly Step[];
}

export type Step = Pulse | Delay | Evolution | Selection | Loop;

/** One pass through the sequence. */
export interface Scan {
  /** In the phase cycle. */
  readonly index: number;
  /** Added to the pulses that are marked `quadrature`. */
  readonly turn: number;
  /** Of the gradients that are marked `alternate`. */
  readonly sign: number;
  /** Of the slice; none with wavenumbers. */
  readonly z?: number;
}

export const phaseOf = ({ phases, quadrature }: Pulse, { index, turn }: Scan): number =>
  phases[index % phases.length] + (quadrature ? turn : 0);
export const areaOf = ({ area, alternate }: Pulse | Delay, { sign }: Pick<Scan, 'sign'>): number =>
  alternate ? sign * area : area;
export const hasGradient = (step: Step): step is Pulse | Delay => 'area' in step && step.area !== 0;
export const keeps = ({ orders }: Selection, of: readonly number[]): boolean =>
  orders.every(([isotope, kept]) => kept.includes(of[isotope]));

/** Each step once, without the loops around it. */
export const leavesOf = (steps: readonly Step[]): Exclude<Step, Loop>[] =>
  steps.flatMap((step) => (step.kind === 'repeat' ? leavesOf(step.steps) : step));

/** Σ of a measure over the steps as they run. */
export const totalOf = (steps: readonly Step[], measure: (step: Exclude<Step, Loop>) => number): number =>
  steps.reduce(
    (sum, step) => sum + (step.kind === 'repeat' ? step.count * totalOf(step.steps, measure) : measure(step)),
    0,
  );

export const durationOf = (step: Step): number => totalOf([step], (leaf) => ('duration' in leaf ? leaf.duration : 0));
export const pulsedBy = (step: Step): number[] => [
  ...new Set(leavesOf([step]).flatMap((leaf) => (leaf.kind === 'pulse' ? leaf.isotopes : []))),
];
