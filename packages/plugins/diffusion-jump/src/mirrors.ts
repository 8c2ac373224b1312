/** Offsets of a system matrix that are mirror images of each other need only one calculation. */
import type { Vector } from '@spindrift/core';
import { counting } from './arrays.js';
import type { Tone } from './drive.js';
import type { Species } from './particle.js';
import { PER_HARMONIC } from './time/fourier.js';
import { areParallel, length, plus } from './vectors.js';

/** Reversing some axes of the drive is the same as waiting for `shift` periods. */
export interface Mirror {
  readonly signs: Vector;
  readonly shift: number;
}

const mirrored = (signs: Vector, [x, y, z]: Vector): Vector => [signs[0] * x, signs[1] * y, signs[2] * z];

function keepsSpecies(signs: Vector, { model, easyAxis }: Species): boolean {
  // A reflection reverses the sense of precession.
  if (model === 'immobile' && signs[0] * signs[1] * signs[2] < 0) return false;
  return typeof easyAxis !== 'object' || areParallel(easyAxis, mirrored(signs, easyAxis));
}

/** Every mirror of the sample and the drive, the identity first. */
export function mirrorsOf(species: readonly Species[], tones: readonly Tone[]): Mirror[] {
  const lowest = Math.min(...tones.map(({ multiple }) => multiple));
  const keepsTone = ({ signs, shift }: Mirror, { amplitude, multiple }: Tone): boolean =>
    length(plus(mirrored(signs, amplitude), -Math.cos(2 * Math.PI * multiple * shift), amplitude)) <=
    1e-14 * length(amplitude);
  return counting(8).flatMap((bits) => {
    const signs: Vector = [bits & 1 ? -1 : 1, bits & 2 ? -1 : 1, bits & 4 ? -1 : 1];
    if (!species.every((own) => keepsSpecies(signs, own))) return [];
    const candidates = counting(2 * lowest).map((k) => ({ signs, shift: k / (2 * lowest) }));
    return candidates.find((mirror) => tones.every((tone) => keepsTone(mirror, tone))) ?? [];
  });
}

/** The offsets to solve, and for each of all offsets the one of those whose image it is. */
export function distinctOffsets(offsets: readonly Vector[], mirrors: readonly Mirror[]) {
  const scale = offsets.reduce((most, offset) => Math.max(most, length(offset)), 0) || 1;
  const keyOf = (offset: Vector): string => offset.map((part) => Math.round((1e11 * part) / scale)).join();
  const distinct: Vector[] = [];
  const known = new Map<string, { source: number; mirror: Mirror }>();
  const images = offsets.map((offset) => {
    const image = known.get(keyOf(offset));
    if (image) return image;
    const source = distinct.push(offset) - 1;
    for (const mirror of mirrors.toReversed()) known.set(keyOf(mirrored(mirror.signs, offset)), { source, mirror });
    return { source, mirror: mirrors[0] };
  });
  return { distinct, images };
}

/** m′(t) = signs∘m(t + shift·period) */
export function mirroredHarmonics(harmonics: Float64Array, { signs, shift }: Mirror): Float64Array {
  const image = harmonics.slice();
  for (let k = 0; k < image.length; k += 2) {
    const [sign, angle] = [signs[(k % PER_HARMONIC) / 2], 2 * Math.PI * ((shift * Math.floor(k / PER_HARMONIC)) % 1)];
    image[k] = sign * (harmonics[k] * Math.cos(angle) - harmonics[k + 1] * Math.sin(angle));
    image[k + 1] = sign * (harmonics[k] * Math.sin(angle) + harmonics[k + 1] * Math.cos(angle));
  }
  return image;
}
