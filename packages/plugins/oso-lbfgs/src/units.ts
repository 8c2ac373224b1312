/** The units of work. States come and go as three numbers for each site. */
import { defineKernel, type KernelContext } from '@spindrift/core';
import { withWorkspace } from '@spindrift/numerics';
import { Landscape, type Sample } from './energy/landscape.js';
import { descendOnGpu, HAND_OVER, type Descent } from './gpu/descend.js';
import { minimise } from './minimise/minimise.js';
import type { Settings } from './minimise/walker.js';
import { isVacant } from './model/states.js';
import { curvaturesOf } from './modes/hessian.js';
import { Band, keptImages, workingImages, type Escape } from './path/band.js';
import { relaxBand } from './path/relax-band.js';
import { restoreInto } from './saved.js';
import { heatBath, isLocal, type Heating } from './thermal/heat-bath.js';
import { hybrid } from './thermal/hybrid.js';
import { chargeOf, roughPairs } from './topology.js';

export type Relaxation = Sample & { readonly settings: Settings };

function relaxed(unit: Relaxation, context: KernelContext) {
  return withWorkspace((workspace) => {
    const landscape = new Landscape(unit, context, workspace);
    const { planes, itinerant } = landscape;
    const end = minimise(landscape, planes.load(unit.spins), unit.settings, context);
    // The last step may have solved for the moments loosely, or been a trial that failed.
    const { energy, maxTorque } = itinerant && end.evaluations > 1 ? landscape.evaluate(end.spins, end.torque) : end;
    const spins = planes.unload(end.spins);
    return {
      ...{ spins, energy, maxTorque, ending: end.ending, evaluations: end.evaluations, energies: end.energies },
      torque: planes.unload(end.torque),
      terms: landscape.energyTerms(end.spins, energy, end.spareTorque),
      charge: chargeOf(planes.lattice, spins),
      roughPairs: roughPairs(planes.lattice, spins),
      itinerant: itinerant && { ...itinerant.solution(), steps: itinerant.state.steps },
    };
  });
}

export type Relaxed = ReturnType<typeof relaxed>;

export const relax = defineKernel({ cpu: relaxed });

/** The early iterations, down to a torque that single precision can still tell. */
export const descend = defineKernel<Relaxation, Descent>({
  cpu: (unit, context) =>
    withWorkspace((workspace) => {
      const landscape = new Landscape(unit, context, workspace);
      const settings = { ...unit.settings, tolerance: Math.max(unit.settings.tolerance, HAND_OVER * landscape.scale) };
      const { spins, energies, evaluations } = minimise(
        landscape,
        landscape.planes.load(unit.spins),
        settings,
        context,
      );
      return { spins: landscape.planes.unload(spins), energies: energies.slice(0, -1), evaluations };
    }),
  async gpu(units, gpu) {
    const descents: Descent[] = [];
    for (const unit of units) descents.push(await descendOnGpu(unit, unit.settings, gpu));
    return descents;
  },
});

export const curvatures = defineKernel({
  cpu: (unit: Sample & { modes: number }, context) =>
    withWorkspace((workspace) => {
      const landscape = new Landscape(unit, context, workspace);
      return curvaturesOf(landscape, landscape.planes.load(unit.spins), unit.modes, context);
    }),
});

export const band = defineKernel({
  cpu: (unit: Relaxation & { last: Float64Array; images: number; escape?: Escape }, context) =>
    withWorkspace((workspace) => {
      const count = workingImages(unit.images);
      const landscape = new Landscape(unit, context, workspace, count);
      const chain = new Band(landscape, count, unit.spins, unit.last);
      if (unit.escape) chain.resume(unit.escape);
      const end = relaxBand(chain, unit.settings, context);
      const { energies, gaps, climbing, evaluations } = chain.state;
      const saddle = climbing || chain.highest;
      const whole = Array.from(energies, (_, n) => landscape.planes.unload(chain.image(n)));
      const kept = keptImages(unit.images, saddle);
      return {
        ...{ ...end, whole, evaluations, saddle: kept.indexOf(saddle), scale: landscape.scale },
        energies: kept.map((n) => energies[n]),
        distances: kept.map((n) => gaps.subarray(0, n).reduce((sum, gap) => sum + gap, 0)),
        images: kept.map((n) => whole[n]),
        moments: kept.map((n) => landscape.itinerant?.solution(n).moment),
      };
    }),
});

/** One sample: heated where `heated` is 1, and then quenched. */
export const heatAndQuench = defineKernel({
  cpu(unit: Relaxation & Heating & { heated: Uint8Array }, context) {
    const saved = context.restore() as { heat?: object; thermalEnergy?: number; quench?: object } | undefined;
    return withWorkspace((workspace) => {
      const landscape = new Landscape(unit, context, workspace);
      const { planes } = landscape;
      const spins = planes.load(unit.spins);
      if (!saved?.quench) {
        const moves = new Uint8Array(planes.sites);
        unit.heated.forEach((is, site) => (moves[planes.placeOf(site)] = isVacant(unit.spins, site) ? 0 : is));
        for (const site of unit.pinned) moves[planes.placeOf(site)] = 0;
        const sampler = (isLocal(unit.model) ? heatBath : hybrid)(landscape, spins, moves, unit);
        const heat = { spins, sampler: sampler.state, itinerant: landscape.itinerant?.state, sweeps: 0 };
        if (saved) restoreInto(heat, saved.heat);
        while (heat.sweeps < unit.sweeps) {
          sampler.sweep(heat.sweeps++);
          context.save(() => ({ heat }));
          context.progress(heat.sweeps / unit.sweeps / 2);
        }
      }
      const thermalEnergy = saved?.thermalEnergy ?? landscape.evaluate(spins, planes.zeros()).energy;
      const { ending, energy, maxTorque, ...end } = minimise(landscape, spins, unit.settings, {
        progress: (share) => context.progress((1 + share) / 2),
        save: (make) => context.save(() => ({ thermalEnergy, quench: make() })),
        restore: () => saved?.quench,
      });
      const quenched = planes.unload(end.spins);
      const [charges, rough] = [chargeOf(planes.lattice, quenched).layers, roughPairs(planes.lattice, quenched)];
      const itinerant = landscape.itinerant?.solution();
      return { thermalEnergy, energy, ending, maxTorque, spins: quenched, charges, roughPairs: rough, itinerant };
    });
  },
});
