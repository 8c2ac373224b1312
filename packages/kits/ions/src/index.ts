export { ionKeys, nucleusNamed, unknownIon, type IonKeys } from './keys.js';
export { ionSystem, type IonSystem } from './system.js';
export { ionNamed, type Ion } from './table.js';
export type { Centre } from './terms.js';
export { FREE_IONS, fromRacah, RACAH_NAMES, toRacah, type FreeIon } from './free-ions.js';
export { hundTerm, stevensFactors, type HundTerm } from './hund.js';
export { fromRealOrbitals, inRealOrbitals, racahTensor, ranksOf, unitTensor } from './one-electron.js';
export { fieldOfWybourne, parametersOf, wybourneOf, wybournePerStevens, type Parameter } from './wybourne.js';
