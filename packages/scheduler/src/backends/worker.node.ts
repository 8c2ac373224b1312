// The entry point of a worker thread.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { expose } from 'comlink';
import { linearAlgebraProvider } from '../linear-algebra.node.js';
import { endpoint } from './endpoint.node.js';
import { workerApi } from './worker-api.js';

expose(workerApi(linearAlgebraProvider), endpoint(parentPort as MessagePort));
