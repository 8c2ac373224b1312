export { factorise, substitute, times } from './implicit/dense';
export { boltzmannMoments } from './implicit/boltzmann';
export { pairedTimes, solveOrder, turnAboutZ } from './implicit/sphere';
export { factoriseStages, solveStages } from './implicit/stages';
export { assemble } from './implicit/weighted';
