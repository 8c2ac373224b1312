export const COMPACT_JUNCTION = {
  kind: 'macrospin',
  thermalStability: 55,
  criticalCurrent: '50 uA',
  characteristicTime: '1.2 ns',
} as const;

/** Xu et al. (2024), with a strain that leaves two wells. */
export const STRAINED_FILM = {
  kind: 'octupole',
  material: 'mn3sn-xu2024',
  strain: -0.001,
  temperature: '300 K',
  thermalStability: 5,
  thickness: '30 nm',
  efficiency: 0.06,
} as const;
