export { atomNamed, BOHR, checkDistances, distance, moleculeOf, xyzOf, type Atom, type Molecule } from './atoms.js';
export { framesOf, geometryKeys, singleFrame, type GeometryKeys } from './geometry.js';
export { anglePath, angleSchema, bondSchema, scanPath, type ScanPath } from './path.js';
