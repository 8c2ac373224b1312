/**
 * Free ions, with energies in cm⁻¹. Lanthanide Fᵏ and ζ: Görller-Walrand and Binnemans (1996); ζ of Ce³⁺ and Yb³⁺: Ma et
 * al. (2014); ⟨rᵏ⟩ and σₖ: Edvardsson and Klintenberg (1998). 3d ions: Abragam and Bleaney (1970).
 */

export interface FreeIon {
  readonly l: number;
  readonly n: number;
  /** F², F⁴ and perhaps F⁶; none for one electron or hole. */
  readonly slater: readonly number[];
  readonly zeta: number;
  /** ⟨rᵏ⟩ in bohrᵏ. */
  readonly radial: readonly number[];
  /** σₖ */
  readonly shielding?: readonly number[];
}

/** By l. */
export const RACAH_NAMES = { 2: ['B', 'C'], 3: ['E1', 'E2', 'E3'] } as const;

/** The superscript Fᵏ, from B and C or from E¹, E² and E³ (Racah 1942, 1949). */
export function fromRacah(racah: readonly number[]): number[] {
  if (racah.length === 2) return [49 * racah[0] + 7 * racah[1], (63 / 5) * racah[1]];
  const [E1, E2, E3] = racah;
  return [
    (225 / 42) * (E1 + 143 * E2 + 11 * E3),
    (1089 / 77) * (E1 - 130 * E2 + 4 * E3),
    (184041 / 25 / 462) * (E1 + 35 * E2 - 7 * E3),
  ];
}

export function toRacah(slater: readonly number[]): number[] {
  if (slater.length === 2) return [slater[0] / 49 - (5 * slater[1]) / 441, (5 / 63) * slater[1]];
  const [F2, F4, F6] = [slater[0] / 225, slater[1] / 1089, (25 * slater[2]) / 184041];
  return [(70 * F2 + 231 * F4 + 2002 * F6) / 9, (F2 - 3 * F4 + 7 * F6) / 9, (5 * F2 + 6 * F4 - 91 * F6) / 3];
}

function f(n: number, slater: number[], zeta: number, radial: number[], shielding: number[]): FreeIon {
  return { l: 3, n, slater, zeta, radial, shielding };
}

function d(n: number, racah: number[], zeta: number, radial: number[]): FreeIon {
  return { l: 2, n, slater: racah.length > 0 ? fromRacah(racah) : [], zeta, radial };
}

export const FREE_IONS: Readonly<Record<string, FreeIon>> = {
  'Ce3+': f(1, [], 689, [1.456, 5.437, 42.26], [0.51, 0.0132, -0.0294]),
  'Pr3+': f(2, [68323, 49979, 32589], 747, [1.327, 4.537, 32.65], [0.515, 0.0138, -0.0301]),
  'Nd3+': f(3, [72295, 52281, 35374], 879, [1.222, 3.875, 26.12], [0.518, 0.013, -0.031]),
  'Pm3+': f(4, [75842, 54319, 38945], 1023, [1.135, 3.366, 21.46], [0.519, 0.0109, -0.0314]),
  'Sm3+': f(5, [79012, 56979, 40078], 1170, [1.061, 2.964, 17.99], [0.519, 0.0077, -0.0317]),
  'Eu3+': f(6, [82786, 59401, 42644], 1332, [0.997, 2.638, 15.34], [0.52, 0.0033, -0.0319]),
  'Gd3+': f(7, [85300, 60517, 44731], 1504, [0.942, 2.381, 13.36], [0.521, -0.0031, -0.0318]),
  'Tb3+': f(8, [89540, 63485, 44998], 1705, [0.893, 2.163, 11.75], [0.523, -0.0107, -0.0318]),
  'Dy3+': f(9, [92373, 65281, 47642], 1915, [0.849, 1.977, 10.44], [0.527, -0.0199, -0.0316]),
  'Ho3+': f(10, [95772, 67512, 48582], 2142, [0.81, 1.816, 9.345], [0.534, -0.0306, -0.0313]),
  'Er3+': f(11, [97909, 70349, 48861], 2358, [0.773, 1.677, 8.431], [0.544, -0.0427, -0.031]),
  'Tm3+': f(12, [101381, 70230, 51827], 2644, [0.74, 1.555, 7.659], [0.554, -0.0567, -0.0306]),
  'Yb3+': f(13, [], 2906, [0.71, 1.448, 7.003], [0.571, -0.0725, -0.03]),
  'Ti2+': d(2, [694, 2910], 120, [2.447, 13.17]),
  'V2+': d(3, [755, 3257], 168, [2.07, 9.605]),
  'Cr2+': d(4, [810, 3565], 236, [1.781, 7.211]),
  'Mn2+': d(5, [860, 3850], 335, [1.548, 5.513]),
  'Fe2+': d(6, [917, 4040], 404, [1.393, 4.496]),
  'Co2+': d(7, [971, 4497], 528, [1.251, 3.655]),
  'Ni2+': d(8, [1030, 4850], 644, [1.13, 3.003]),
  'Cu2+': d(9, [], 829, [1.028, 2.498]),
};
