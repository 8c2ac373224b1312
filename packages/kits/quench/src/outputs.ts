import type { PlotHint } from '@spindrift/core';

function over(dims: readonly string[], description: string, unit = '1') {
  return { dims, unit, description, optional: true } as const;
}

const OBSERVED = {
  sx: over(['time'], '⟨S_x⟩ per site'),
  sy: over(['time'], '⟨S_y⟩ per site'),
  sz: over(['time'], '⟨S_z⟩ per site'),
  siteSx: over(['time', 'site'], '⟨S_x⟩ of each site'),
  siteSy: over(['time', 'site'], '⟨S_y⟩ of each site'),
  siteSz: over(['time', 'site'], '⟨S_z⟩ of each site'),
  correlation: over(['time', 'pair', 'axis', 'axis2'], '⟨S_i^a S_j^b⟩, not connected'),
  covariance: over(['time', 'axis', 'axis2'], 'The symmetrised covariance of the total spin'),
  squeezing: { ...over(['time'], "Wineland's ξ²; missing where the total spin vanishes"), mayBeMissing: true },
  squeezingDb: { ...over(['time'], '10 log₁₀ ξ², at least −100'), mayBeMissing: true },
  energy: over(['time'], '⟨H(t)⟩ of the whole system; a bare number in natural units', 'MHz'),
  amplitudeReal: over(['time'], 'Re A, with A = ⟨ψ(0)|ψ(t)⟩'),
  amplitudeImag: over(['time'], 'Im A'),
  returnProbability: over(['time'], '|A|²'),
  loschmidtRate: { ...over(['time'], '−ln |A|² per site; missing where A is zero'), mayBeMissing: true },
  entanglement: over(['time'], 'The von Neumann entropy of the subsystem'),
} as const;

export type ObservedName = keyof typeof OBSERVED;

export const QUENCH_OUTPUTS = {
  time: { dims: ['time'], unit: 'us', description: 'A bare number in natural units' },
  site: over(['site'], 'The site number'),
  pair: over(['pair'], 'The entries of pairs'),
  axis: over(['axis'], 'x, y, z'),
  axis2: over(['axis2'], 'x, y, z'),
  ...OBSERVED,
} as const;

export const QUENCH_PLOTS: readonly PlotHint[] = [
  { kind: 'lines', x: 'time', y: ['sx', 'sy', 'sz'], yLabel: 'spin per site' },
  { kind: 'map', x: 'time', y: 'site', z: 'siteSz' },
  { kind: 'lines', x: 'time', y: ['squeezingDb'], yLabel: 'squeezing (dB)' },
  { kind: 'lines', x: 'time', y: ['loschmidtRate'], yLabel: 'rate function' },
  { kind: 'lines', x: 'time', y: ['entanglement'] },
  { kind: 'lines', x: 'time', y: ['energy'] },
];
