import { layoutOf, type Layout, type PrepareContext } from '@spindrift/core';
import { partsOf, prepareQuench, type Part, type Quench, type QuenchInput } from '@spindrift/quench';

/** So many sites will be refused for their memory, and placing terms on them would only delay that. */
const HOPELESS_SITES = 200;

export async function prepareExact(
  { units, system, experiment }: QuenchInput,
  context: PrepareContext,
  perturbation: QuenchInput['system']['terms'] = [],
): Promise<{ quench: Quench; layout: Layout; perturbation: Part[] }> {
  const isHopeless = system.file === undefined && layoutOf(system, units).count > HOPELESS_SITES;
  const input = { units, experiment, system: isHopeless ? { ...system, terms: [] } : system };
  const { quench, layout } = await prepareQuench(input, 'trotter', context);
  const path = ['experiment', 'perturbation'];
  return {
    quench,
    layout,
    perturbation: await partsOf(isHopeless ? [] : perturbation, path, { layout, solver: 'trotter' }, context),
  };
}
