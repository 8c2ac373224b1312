import { observer } from './observer.js';
import type { Protocol, Stage } from './protocol.js';

export function quenchProtocol(stage: Stage): Protocol {
  const { machine, legs, owns } = stage;
  const state = machine.allocate();
  const mover = stage.mover([state]);
  const observe = observer(stage);
  return (sample) => {
    machine.start(state);
    const cross = mover(sample);
    legs.forEach(({ output }, leg) => {
      cross(leg);
      if (owns(output)) observe(state, output);
    });
    stage.keep(state);
  };
}
