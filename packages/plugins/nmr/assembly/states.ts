// States are complex matrices by rows: a row for each element of ρ, and a column for each value of t1.
export { pack, product, sparseStep } from './states/products';
export { rotateHalves, rotateSite } from './states/rotations';
export {
  addStrided,
  addTimes,
  clear,
  copy,
  gather,
  largest,
  precess,
  scale,
  scaleRows,
  scatter,
  spread,
} from './states/rows';
