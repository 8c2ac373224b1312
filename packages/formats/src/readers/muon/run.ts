import { JobError } from '@spindrift/core';

/** The positron histograms of one run. Bins count from 0, and times are in seconds. */
export interface MuonRun {
  readonly periods: number;
  readonly detectors: number;
  readonly bins: number;
  /** [period, detector, bin] */
  readonly counts: Float64Array;
  readonly binWidth: number;
  /** One for each detector. */
  readonly t0: readonly number[];
  readonly firstGood: readonly number[];
  readonly lastGood: readonly number[];
  /** The time of the centre of bin 0, if the file gives it. */
  readonly origin?: number;
  /** [period][detector] */
  readonly deadTimes?: readonly (readonly number[])[];
  readonly grouping?: readonly (readonly number[])[];
  /** One for each period. */
  readonly goodFrames?: readonly number[];
  /** Set points, in K and mT. */
  readonly temperature?: number;
  readonly field?: number;
}

/** A view of the whole file that refuses to be read past its end. */
export class Bytes {
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  require(start: number, length: number, what: string): void {
    if (start < 0 || length < 0) throw new JobError([], `is damaged: it gives ${what} a negative place or size`);
    if (start + length > this.bytes.length)
      throw new JobError(
        [],
        `is truncated: it has ${this.bytes.length} bytes, and needs ${start + length} for ${what}`,
      );
  }

  text(start: number, length: number): string {
    return new TextDecoder('latin1')
      .decode(this.bytes.subarray(start, start + length))
      .replaceAll('\0', ' ')
      .trim();
  }
}

/** A set point of a PSI header, such as `5.000K` or `100.000G`. Each of `units` is a multiple of the first. */
function setPoint(text: string, units: Readonly<Record<string, number>>): number | undefined {
  const [, number, unit] = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z]*)/.exec(text.toLowerCase()) ?? [];
  if (number === undefined) return undefined;
  if (unit === '') return Number(number) * Object.values(units)[0];
  return Object.hasOwn(units, unit) ? Number(number) * units[unit] : undefined;
}

/** From the two 10-byte texts at `start`. */
export function psiSetPoints(file: Bytes, start: number): Pick<MuonRun, 'temperature' | 'field'> {
  const gauss = setPoint(file.text(start + 10, 10), { g: 1, oe: 1, kg: 1e3, mt: 10, t: 1e4 });
  return { temperature: setPoint(file.text(start, 10), { k: 1, mk: 1e-3 }), field: gauss && gauss / 10 };
}
