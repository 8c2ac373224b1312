export { ionKeys, nucleusNamed, unknownIon, type IonKeys } from './keys.js';
export { ionSystem, type IonSystem } from './system.js';
export { ionNamed, type Ion } from './table.js';
export type { Centre } from './terms.js';
