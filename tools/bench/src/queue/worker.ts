// A worker of one thread, in a process of its own. It ends when its standard input does.
import { startWorker } from '@spindrift/scheduler/queue';
import logistic from './logistic.js';

const { stop } = await startWorker({ redis: process.argv[2], plugins: [logistic], workers: 1 });
console.log('ready');
process.stdin.on('end', () => void stop()).resume();
