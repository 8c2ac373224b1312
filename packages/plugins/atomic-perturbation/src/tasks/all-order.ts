import { defineTask } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { limitOf } from '../extrapolation.js';
import type { Outcome, Part } from '../kernel.js';
import { HYPERFINE, hyperfineOf } from '../nucleus.js';
import type { LowOrders } from '../pairs/low-orders.js';
import { estimate, pose, solve } from '../problem.js';
import { nothing, optionKeys, systemSchema } from '../schema.js';
import type { GroundState } from '../three/ground-state.js';

/** The limits of E_2 + E_3 and of f_2 on the fine grid, less their values with the three-electron function's waves and grid. */
function tailsOf(outcomes: readonly Outcome[]): [energy: number, contact: number] {
  const [fine, coarse] = outcomes.map(({ low }) => low as LowOrders);
  const tail = (of: (low: LowOrders) => readonly number[]): number => limitOf(of(fine)) - total(of(coarse));
  return [tail((low) => low.secondByL) + tail((low) => low.thirdByL), tail((low) => low.contact?.secondByL ?? [])];
}

export const allOrder = defineTask({
  summary: 'The energy and the hyperfine constant, summed to all orders',
  input: (words) =>
    z.strictObject({
      system: systemSchema,
      experiment: nothing,
      options: z.strictObject(optionKeys(words)).prefault({}),
    }),
  outputs: {
    energy: { dims: [], unit: 'hartree', description: 'The energy, with its tail' },
    contact: { dims: [], unit: 'bohr-3', description: '4π times the spin density at the nucleus, with its tail' },
    ...HYPERFINE,
    energyTail: { dims: [], unit: 'hartree', description: 'What extrapolation added to the energy' },
    contactTail: { dims: [], unit: 'bohr-3', description: 'What extrapolation added to the contact density' },
    step: { dims: ['step'], unit: '1', description: 'The step of the iteration, from Ψ0' },
    stepEnergy: { dims: ['step'], unit: 'hartree', description: 'The energy after each step' },
    stepContact: { dims: ['step'], unit: 'bohr-3', description: 'The contact density after each step' },
  },
  plots: [
    { kind: 'lines', x: 'step', y: ['stepEnergy'] },
    { kind: 'lines', x: 'step', y: ['stepContact'] },
  ],
  example: { system: { nucleus: '7Li' }, options: { maxL: 1, extrapolate: false } },

  async prepare(input, context) {
    const { shared, ...posed } = await pose(input, true, context);
    // The radius is that of the ion, not of the potential, so that the limit is the same for all potentials.
    const main: Part = { ...shared, fineness: 'coarse', stretches: false, work: { kind: 'ground-state' } };
    const coarse: Part = {
      ...main,
      potential: { kind: 'core-hartree-fock' },
      work: { kind: 'pairs', wanted: ['energies', 'contacts'] },
    };
    const fine: Part = { ...coarse, fineness: 'fine', grid: undefined, maxL: Math.max(10, posed.maxL) };
    return { ...posed, parts: posed.extrapolate ? [main, fine, coarse] : [main] };
  },
  estimate,
  async run(problem, context) {
    const [main, ...others] = await solve(problem, context);
    const ground = main.ground as GroundState;
    if (!ground.isConverged)
      context.warn('the iteration did not converge; a potential nearer to core-hartree-fock needs fewer steps');
    const [energyTail, contactTail] = problem.extrapolate ? tailsOf(others) : [0, 0];
    const stepEnergy = ground.energies.map((own) => own + energyTail);
    const stepContact = ground.contacts.map((own) => own + contactTail);
    return {
      energy: stepEnergy.slice(-1),
      contact: stepContact.slice(-1),
      ...hyperfineOf(problem.ion, stepContact[stepContact.length - 1], context.warn),
      energyTail: [energyTail],
      contactTail: [contactTail],
      step: range(stepEnergy.length),
      stepEnergy,
      stepContact,
    };
  },
});
