/** One electron spin of ½ with an isotropic coupling a to a nuclear spin I (Breit and Rabi 1931). */

export interface Atom {
  readonly spin: number;
  readonly coupling: number;
  /** H = electron·B·S_z + nucleus·B·I_z + a·S·I */
  readonly electron: number;
  readonly nucleus: number;
}

/** The transition that keeps m_I = m at high field: its frequency, ∂ν/∂B, and |⟨S₊⟩|². */
function transition(
  { spin, coupling: a, electron, nucleus }: Atom,
  m: number,
  field: number,
): [number, number, number] {
  let [frequency, slope, strength] = [nucleus * field, nucleus, 1];
  for (const total of [m + 0.5, m - 0.5]) {
    const along = (electron - nucleus) * field + a * total;
    const across = a * Math.sqrt((spin + 0.5) ** 2 - total ** 2);
    const splitting = across === 0 ? along : Math.hypot(along, across);
    const cos = across === 0 ? 1 : along / splitting;
    frequency += splitting / 2;
    slope += (cos * (electron - nucleus)) / 2;
    strength *= (1 + cos) / 2;
  }
  return [frequency, slope, strength];
}

/**
 * The shift in MHz and the share of a line, from that of the bare electron at `field`. In a field sweep it is the shift
 * of the resonance field, times −γ: such shifts add up over groups of nuclei to third order.
 */
export function breitRabiLine(atom: Atom, m: number, field: number, isFieldSweep: boolean): [number, number] {
  const bare = atom.electron * field;
  let root = field;
  for (let step = 0; ; step++) {
    const [frequency, slope, strength] = transition(atom, m, root);
    if (!isFieldSweep) return [frequency - bare, strength];
    if (Math.abs(frequency - bare) < 1e-10 * bare)
      return [atom.electron * (field - root), (strength * atom.electron) / Math.abs(slope)];
    if (step === 30) return [0, 0];
    root = Math.max(root / 4, root - (frequency - bare) / slope);
  }
}
