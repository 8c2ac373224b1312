/** The main run. Each lane holds a block, whose members lie in different batches and are all paired with each other. */
import { defineKernel } from '@spindrift/core';
import { address, LANES, laneWidth, reals, withWorkspace, type Workspace } from '@spindrift/numerics';
import { componentCount } from './forms.js';
import { gpuBlocks } from './gpu/blocks.js';
import { addAmplitudes, addSpins, addWeights, initialSpinors } from './singles.js';
import { kernels, Trajectories, type Batch } from './trajectories.js';
import { momentsOfTally, tallyWidth, type Unit } from './unit.js';

/** Prepares the sums of each form over all pairs of batches. */
function pairing(
  { plan, forms }: Unit,
  workspace: Workspace,
): (sums: Float64Array, batches: readonly Batch[], lanes: number) => void {
  const { precision, directions } = plan;
  const [single, sites, count] = [precision === 'single', directions.length, forms.targets.length];
  const sigma = address(reals(workspace, precision, 2 * componentCount(sites) * LANES).fill(1, 0, LANES));
  const weight = address(reals(workspace, precision, 2 * LANES));
  const rows = reals(workspace, precision, count * LANES);
  const [starts, indices] = [forms.starts, forms.indices].map((array) => address(workspace.int32(array)));
  const factors = address(reals(workspace, precision, forms.factors));
  return (sums, batches, lanes) => {
    const width = laneWidth(lanes, precision);
    const members = batches.map(({ spinors, weights }) => ({ spinors: address(spinors), weights: address(weights) }));
    rows.fill(0);
    members.forEach((p, index) => {
      for (const q of members.slice(index + 1)) {
        kernels().components(
          single,
          sigma,
          weight,
          p.spinors,
          q.spinors,
          p.weights,
          q.weights,
          forms.bySite,
          sites,
          width,
        );
        kernels().addForms(single, address(rows), sigma, weight, starts, indices, factors, count, width);
      }
    });
    for (let form = 0; form < count; form++)
      for (let lane = 0; lane < lanes; lane++) sums[form] += rows[form * LANES + lane];
  };
}

function tallyOf(unit: Unit, workspace: Workspace): Float64Array {
  const { plan, forms, moments, times, members, blocks } = unit;
  const trajectories = new Trajectories(
    plan,
    Array.from({ length: members }, (_, member) => member),
    workspace,
  );
  const addPairs = pairing(unit, workspace);
  const initial = initialSpinors(plan.directions);
  const width = tallyWidth(unit);
  const tally = new Float64Array(times.length * width);
  for (let done = 0; done < blocks.count; done += LANES) {
    const lanes = Math.min(LANES, blocks.count - done);
    trajectories.run(blocks.first + done, lanes, (output) => {
      addPairs(tally.subarray(output * width), trajectories.batches, lanes);
      const singles = tally.subarray(output * width + forms.targets.length);
      for (const batch of trajectories.batches) {
        addWeights(singles, batch, lanes);
        if (moments.amplitude >= 0) addAmplitudes(singles, batch, lanes, initial);
        if (plan.weissField === 'local') addSpins(singles, batch, lanes);
      }
    });
  }
  return tally;
}

export const blocks = defineKernel<Unit, Float64Array>({
  cpu: (unit) =>
    momentsOfTally(
      unit,
      withWorkspace((workspace) => tallyOf(unit, workspace)),
    ),
  gpu: gpuBlocks,
});
