import type { Quench } from './quench.js';

/**
 * Where a solver writes, for each output time, the means that every observable follows from. All are linear in the
 * density matrix, so samples may be summed. A place is −1 if the job does not need that moment.
 */
export interface Moments {
  /** ⟨ψ|ψ⟩, or 1. Every moment but the amplitude is divided by it after averaging. */
  readonly norm: number;
  /** ⟨T^a⟩ of the total spin: 3 numbers. */
  readonly total: number;
  /** ⟨S_i^a⟩ at 3i + a. */
  readonly local: number;
  /** ⟨S_i^a S_j^b⟩ at 9·pair + 3a + b. */
  readonly correlation: number;
  /** ⟨T^a T^b⟩ at 3a + b, with the terms i = j. Only its symmetric part is used. */
  readonly square: number;
  /** ⟨H(t)⟩. */
  readonly energy: number;
  /** ⟨ψ(0)|ψ(t)⟩: its real and imaginary parts. */
  readonly amplitude: number;
  /** The entropy itself, of a pure state. */
  readonly entanglement: number;
  /** The solver's own numbers. */
  readonly extra: number;
  /** The numbers of one output time. Those of time k start at k × width. */
  readonly width: number;
}

export function momentsOf({ model, observables, pairs }: Quench, extra = 0): Moments {
  let width = 0;
  const place = (size: number, ...users: Quench['observables']): number =>
    users.length === 0 || users.some((name) => observables.includes(name)) ? (width += size) - size : -1;
  const places = {
    norm: place(1),
    total: place(3, 'magnetization', 'covariance', 'squeezing'),
    local: place(3 * model.spins.length, 'local'),
    correlation: place(9 * pairs.length, 'correlation'),
    square: place(9, 'covariance', 'squeezing'),
    energy: place(1, 'energy'),
    amplitude: place(2, 'loschmidt'),
    entanglement: place(1, 'entanglement'),
    extra: place(extra),
  };
  return { ...places, width };
}
