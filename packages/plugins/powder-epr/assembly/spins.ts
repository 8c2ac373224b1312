export { correct, responses } from './spins/second-order';
export { nuclearLines } from './spins/nucleus';
export { addSquares, clear, combine, diagonalise, means, sandwich, scatter, split } from './spins/operators';
