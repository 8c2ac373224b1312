import type { MessagePort, Transferable, Worker } from 'node:worker_threads';
import type { Endpoint } from 'comlink';

/** A port of Node's as comlink wants it. Its listener is added once, since adding one makes a port hold the process. */
export function endpoint(port: Worker | MessagePort): Endpoint {
  const listeners = new Set<EventListenerOrEventListenerObject>();
  port.on('message', (data: unknown) => {
    for (const listener of listeners) (listener as EventListener)({ data } as MessageEvent);
  });
  return {
    postMessage: (message, transfer) => port.postMessage(message, transfer as Transferable[] | undefined),
    addEventListener: (_type, listener) => void listeners.add(listener),
    removeEventListener: (_type, listener) => void listeners.delete(listener),
  };
}
