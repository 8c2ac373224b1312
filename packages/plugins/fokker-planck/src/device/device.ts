/** Devices in SI units. Fields are µ0H in tesla. */
import type { Tensor, Vector } from '@spindrift/core';

export const GAMMA = 1.76085962784e11;

export interface Drive {
  /** In the laboratory frame. */
  readonly field: Vector;
  /** The spin torque's field amplitude a. */
  readonly torque: number;
}

interface Magnet {
  readonly damping: number;
  /** γ′ = γ/(1 + α²) */
  readonly gyro: number;
  /** kT over the whole moment: MsV, or 3MsV for the octupole. */
  readonly thermalField: number;
  /** In the device's own frame. */
  readonly polarizer: Vector;
}

/** Its own frame has z along the easy axis n. */
export interface Ferromagnet extends Magnet {
  readonly kind: 'macrospin';
  /** The rows are its own axes. */
  readonly frame: Tensor;
  /** Q of B_eff = Q·m, from anisotropy and shape, with Q_xx + Q_yy = 0. If it is axial, Q_zz is B_K. */
  readonly anisotropy: Tensor;
  readonly fieldLike: number;
}

export interface Octupole extends Magnet {
  readonly kind: 'octupole';
  /** J, D and K over Ms. */
  readonly exchange: number;
  readonly dmi: number;
  readonly anisotropy: number;
  readonly strain: number;
  readonly landscape: 'relaxed' | 'perturbative';
}

export type Device = Ferromagnet | Octupole;

export interface Currents {
  /** Whether they are in A, not A/m². */
  readonly total: boolean;
  readonly values: Float64Array;
}

/** A device, and how the job's numbers translate to it. */
export interface Described {
  readonly device: Device;
  /** The scalars of every result, in the units of their outputs. */
  readonly scalars: {
    readonly volume?: number;
    readonly thermalStability?: number;
    readonly criticalCurrent?: number;
    readonly characteristicTime?: number;
    readonly anisotropyField?: number;
  };
  /** The torque of 1 A and of 1 A/m², or the key that is missing for it. */
  readonly torquePer: { readonly total: number | string; readonly density: number | string };
  /** The keys that a compact description lacks to say what a field does, and how fast things go and precess. */
  readonly lacks?: { readonly field?: string; readonly time?: string; readonly precession?: string };
}

/** D0 = αγ′kT/(moment) */
export const diffusionOf = ({ damping, gyro, thermalField }: Device): number => damping * gyro * thermalField;
