import { withWorkspace } from '@spindrift/numerics';
import type { Flow } from './flow.js';
import { Integrator, MOST_TERMS, type Stepper } from './integrator.js';
import { Arrays } from './kernels.js';
import type { Plan, Unit } from './plan.js';
import { placeSample } from './points.js';
import { Tally } from './tally.js';

/** Integrates the trajectories of a unit, a batch at a time. After a divergence, later batches stop there too. */
export function follow<Own extends Flow>(
  { plan, points, block }: Unit,
  flowOf: (plan: Plan, arrays: Arrays) => Own,
  Method: new (plan: Plan, flow: Own, arrays: Arrays) => Stepper = Integrator,
): { sums: Float64Array; shortestStep: number } {
  return withWorkspace((workspace) => {
    const arrays = new Arrays(workspace, plan.precision, MOST_TERMS + 2 * plan.drives.length);
    const flow = flowOf(plan, arrays);
    const integrator = new Method(plan, flow, arrays);
    const tally = new Tally(plan);
    for (let done = 0; done < block.count; done += flow.lanes) {
      const count = Math.min(flow.lanes, block.count - done);
      integrator.state.fill(0);
      // Spare lanes repeat a trajectory, so that they have no say in the step.
      for (let lane = 0; lane < Math.min(flow.lanes, 8 * Math.ceil(block.count / 8)); lane++)
        placeSample(points, block.first + done + Math.min(lane, count - 1), integrator.state, flow.lanes, lane);
      integrator.start();
      tally.start(flow, integrator.state, count);
      for (let leg = 0, output = 0; output < tally.valid; leg++) {
        if (!integrator.advance(plan.legs[leg])) tally.cut(output);
        else if (plan.legs[leg].output !== undefined) tally.add(output++, flow, integrator.state, count);
      }
    }
    return { sums: tally.sums, shortestStep: integrator.shortest };
  });
}
