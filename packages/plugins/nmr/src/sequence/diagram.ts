/** The drawing of a sequence: a track for each channel and one for the gradient, and a slot for each step. */
import { labelled, type Dataset } from '@spindrift/core';
import type { Experiment } from './experiment.js';
import { hasGradient, leavesOf, type Pulse, type Step } from './step.js';

const POINTS = 32;
const MOST_EVENTS = 32;
const DECOUPLING = 0.25;

export const DIAGRAM_OUTPUTS = {
  track: { dims: ['track'], unit: '1', description: 'The channels of the drawing, by name' },
  event: { dims: ['event'], unit: '1', description: 'The steps of the drawing, with their captions' },
  diagram: {
    dims: ['track', 'outline'],
    unit: '1',
    description: `The outline of the sequence, ${POINTS} points for each event; not to scale`,
  },
} as const;

export const DIAGRAM_PLOT = { kind: 'tracks', x: 'event', y: ['diagram'] } as const;

interface Event {
  readonly caption: string;
  /** `x` runs from 0 to 1. The track after the last isotope is the gradient's. */
  height(track: number, x: number): number;
}

const short = (value: number): string => String(Number(value.toPrecision(3))).replace('-', '−');
const timeText = (time: number): string =>
  time >= 1 ? `${short(time)} s` : time >= 1e-3 ? `${short(1e3 * time)} ms` : `${short(1e6 * time)} µs`;
const degrees = (angle: number): string => `${short((180 * angle) / Math.PI)}°`;

function phaseText({ phases }: Pulse): string {
  const names = phases.map((phase) => ['x', 'y', '−x', '−y'][(2 * phase) / Math.PI] ?? degrees(phase));
  return names.length > 2 ? `${names[0]},${names[1]},…` : names.join();
}

function eventsOf(steps: readonly Step[], isotopes: number, strongest: number): Event[] {
  return steps.flatMap((step): Event | Event[] => {
    if (step.kind === 'repeat') {
      const bracket = (caption: string): Event => ({
        caption,
        height: (_, x) => (Math.abs(x - 0.51) < 0.02 ? -0.5 : 0),
      });
      return [bracket('['), ...eventsOf(step.steps, isotopes, strongest), bracket(`] × ${step.count}`)];
    }
    if (step.kind === 'select')
      return { caption: `p = ${step.orders.map(([, kept]) => kept.map(short).join()).join('; ')}`, height: () => 0 };
    const gradient = hasGradient(step) ? step.area / step.duration / strongest : 0;
    const idle = (track: number): number =>
      track === isotopes ? gradient : step.decoupled.includes(track) ? DECOUPLING : 0;
    if (step.kind === 'evolve')
      return { caption: step.fraction === 1 ? 't₁' : `${short(step.fraction)} t₁`, height: idle };
    if (step.kind === 'delay') {
      const lobe = (x: number): number =>
        Math.abs(x - 0.5) > 0.375 ? 0 : step.shape === 'sine' ? Math.cos((Math.PI * (x - 0.5)) / 0.75) : 1;
      return {
        caption: `${step.alternate ? '± ' : ''}${timeText(step.duration)}`,
        height: (track, x) => idle(track) * (track === isotopes ? lobe(x) : 1),
      };
    }
    const { segments } = step;
    const peak = segments.reduce((most, [amplitude]) => Math.max(most, Math.abs(amplitude)), 0) || 1;
    const envelope = (x: number): number =>
      segments.length > 1
        ? segments[Math.floor(x * segments.length)][0] / peak
        : Number(gradient !== 0 || Math.abs(x - 0.5) < Math.max(0.03, Math.abs(step.flip) / (5 * Math.PI)));
    return {
      caption: `${degrees(step.flip)} ${phaseText(step)}`,
      height: (track, x) => (step.isotopes.includes(track) ? envelope(x) : idle(track)),
    };
  });
}

export function diagramOf(experiment: Experiment): Dataset<typeof DIAGRAM_OUTPUTS> {
  const { channels, sequence, acquisition } = experiment;
  const leaves = leavesOf(sequence);
  const strongest = leaves
    .filter(hasGradient)
    .reduce((most, { area, duration }) => Math.max(most, Math.abs(area) / duration), 0);
  const steps = eventsOf(sequence, channels.length, strongest);
  if (steps.length >= MOST_EVENTS)
    steps.splice(MOST_EVENTS - 2, Infinity, { caption: `${steps.length - MOST_EVENTS + 2} more`, height: () => 0 });
  const signal = (track: number, x: number): number =>
    track === acquisition.channel
      ? Math.exp(-2.5 * x) * Math.cos(6 * Math.PI * x)
      : acquisition.decoupled.includes(track)
        ? DECOUPLING
        : 0;
  const events = [...steps, { caption: 'acquire', height: signal }];
  const tracks = [
    ...channels.map(({ name }) => name),
    ...(leaves.some((step) => step.kind === 'delay' && step.shape) || strongest > 0 ? ['Gz'] : []),
  ];
  return {
    track: labelled(tracks),
    event: labelled(events.map(({ caption }) => caption)),
    diagram: tracks.flatMap((_, track) =>
      events.flatMap((event) => Array.from({ length: POINTS }, (_, i) => event.height(track, (i + 0.5) / POINTS))),
    ),
  };
}
