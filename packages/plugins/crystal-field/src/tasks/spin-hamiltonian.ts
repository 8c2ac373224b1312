/** The effective Hamiltonian of des Cloizeaux (1960) in the lowest spin multiplet, as S·D·S + μ_B B·g·S. */
import { defineKernel, defineTask, dot, JobError, tensorOf, vectorOf, type Tensor } from '@spindrift/core';
import { frameOf, principalAxes } from '@spindrift/magnetic-response';
import { identityMatrix, range } from '@spindrift/numerics';
import { z } from 'zod';
import { columnsOf, combined, copyOf, innerProduct, overlaps, scaleColumns } from '../states/blocks.js';
import { configurationOf } from '../states/configuration.js';
import { momentumOf } from '../states/free-ion.js';
import { momentsOf, NO_FIELD } from '../states/hamiltonian.js';
import { firstStates, fromLowest, lowestStates } from '../states/lowest.js';
import { Subspace } from '../states/subspace.js';
import { optionsSchema, siteSchema } from '../system/schema.js';
import type { Site } from '../system/site.js';
import { AXES, NICKEL, PRINCIPAL, RISING_G, STATE, XYZ } from './outputs.js';
import { begin, estimateOf, pose } from './problem.js';
import { inWavenumbers, rounded, SYSTEM_FILE, systemFile } from './system-file.js';

/** Of the singular values of W†Ψ. */
const [TRUSTED, SINGULAR] = [0.9, 1e-4];
/** In cm⁻¹: a smaller D is rounding. */
const NO_SPLITTING = 1e-8;

type Projection =
  { refusal: string } | { spin: number; energies: Float64Array; zeroField: Tensor; g: Tensor; overlap: number };

export const spinProjection = defineKernel({
  cpu(site: Site, { linearAlgebra: la }): Projection {
    const W = firstStates(lowestStates({ ...site, zeta: 0 }, NO_FIELD, { count: 1 }, la), 1).vectors;
    const size = W.columns;
    const { matrices: S, images } = new Subspace(configurationOf(site).vector(0, 1), W, la);
    const spin = momentumOf(images.reduce((sum, image) => sum + innerProduct(image, image), 0) / size);
    if (size !== 2 * spin + 1)
      return {
        refusal: `the ground term is orbitally degenerate: it has ${size} states without spin-orbit coupling, not 2S + 1 = ${2 * spin + 1}`,
      };
    if (spin === 0) return { refusal: 'the ground term is a spin singlet' };
    const found = lowestStates(site, NO_FIELD, { count: size }, la);
    const [energies, states] = [fromLowest(found.values.slice(0, size)), columnsOf(found.vectors, 0, size)];
    const A = overlaps(W, states, la);
    const { values: squares, vectors } = la.eigenHermitian(overlaps(A, A, la));
    if (squares[0] < SINGULAR ** 2)
      return {
        refusal:
          'the ground term is orbitally degenerate, or so nearly that spin-orbit coupling puts other states lowest',
      };
    const T = la.multiply(
      scaleColumns(
        la.multiply(A, vectors),
        squares.map((square) => square ** -0.5),
      ),
      vectors,
      { b: 'adjoint' },
    );
    const H = la.multiply(scaleColumns(copyOf(T), energies), T, { b: 'adjoint' });
    const moments = new Subspace(momentsOf(site), la.multiply(states, T, { b: 'adjoint' }), la).matrices;
    const quadrupole = (a: number, b: number) =>
      combined(
        [0.5, 0.5, a === b ? (-spin * (spin + 1)) / 3 : 0],
        [la.multiply(S[a], S[b]), la.multiply(S[b], S[a]), identityMatrix(size, true)],
      );
    const norm = 1.5 * innerProduct(quadrupole(2, 2), quadrupole(2, 2));
    return {
      spin,
      energies,
      zeroField: tensorOf((a, b) => (spin < 1 ? 0 : innerProduct(quadrupole(a, b), H) / norm)),
      g: tensorOf((a, b) => -innerProduct(S[b], moments[a]) / innerProduct(S[b], S[b])),
      overlap: Math.sqrt(squares[0]),
    };
  },
});

/** With z along the principal value that is largest in size, and 0 ≤ E/D ≤ ⅓. */
function splittingOf(zeroField: Tensor) {
  const { values, axes } = principalAxes(zeroField.flat());
  const [x, y, main] = [0, 1, 2].sort((a, b) => Math.abs(values[a]) - Math.abs(values[b]));
  const axis = (principal: number) => vectorOf((i) => axes[3 * principal + i]);
  return { D: 1.5 * values[main], E: (values[x] - values[y]) / 2, frame: frameOf(axis(x), axis(main)) };
}

export const spinHamiltonian = defineTask({
  summary: 'D, E/D and g of an orbitally non-degenerate ground term',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z.strictObject({}).optional(),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    energy: { dims: ['state'], unit: 'cm-1', description: 'Of the lowest 2S + 1 states' },
    spin: { dims: [], unit: '1', description: 'S' },
    zeroField: { dims: ['axis', 'axis2'], unit: 'cm-1', description: 'The traceless tensor of S·D·S' },
    D: { dims: [], unit: 'cm-1', description: '3/2 of its principal value that is largest in size' },
    rhombicity: { dims: [], unit: '1', description: '|E/D|' },
    gMatrix: { dims: ['axis', 'axis2'], unit: '1', description: 'Of μ_B B·g·S' },
    g: { dims: ['principal'], unit: '1', description: 'Its singular values, rising' },
    ...STATE,
    ...AXES,
    ...PRINCIPAL,
  },
  plots: [
    { kind: 'levels', y: ['energy'] },
    { kind: 'bars', y: ['g'] },
  ],
  attachments: { [SYSTEM_FILE]: 'The spin, with its g and a zero-field term, for other solvers' },
  example: { system: NICKEL },

  prepare(input, context) {
    if (input.options.basis === 'ground-multiplet')
      throw new JobError(
        ['options', 'basis'],
        'the ground multiplet holds no states of pure spin; use full or ground-term',
      );
    return pose(input, context);
  },
  estimate: (problem) => estimateOf(problem, { times: 2 }),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const [projection] = await context.map(spinProjection, [problem.site]);
    if ('refusal' in projection)
      throw new JobError(
        ['system', 'terms'],
        `${projection.refusal}, so it has no spin Hamiltonian; use the task g-tensor`,
      );
    const { spin, energies, zeroField, g, overlap } = projection;
    if (overlap < TRUSTED)
      context.warn(
        `spin-orbit coupling mixes other states in strongly, so the spin Hamiltonian is a poor one: a singular value of the overlap is ${overlap.toFixed(2)}, below ${TRUSTED}`,
      );
    const { D, E, frame } = splittingOf(zeroField);
    const isSplit = Math.abs(D) > NO_SPLITTING;
    taskContext.attach(SYSTEM_FILE, () =>
      systemFile(
        'The spin Hamiltonian',
        [{ name: 'S', type: 'electron', spin, g: g.map((row) => row.map(rounded)) }],
        isSplit
          ? [
              {
                kind: 'zero-field',
                site: 0,
                D: inWavenumbers(D),
                E: inWavenumbers(E),
                frame: `${frame.map(rounded).join(' ')} rad`,
              },
            ]
          : [],
      ),
    );
    return {
      energy: energies,
      spin,
      zeroField: zeroField.flat(),
      D,
      rhombicity: isSplit ? Math.abs(E / D) : 0,
      gMatrix: g.flat(),
      g: principalAxes(tensorOf((a, b) => dot(g[a], g[b])).flat()).values.map((square) =>
        Math.sqrt(Math.max(0, square)),
      ),
      state: range(energies.length),
      axis: XYZ,
      axis2: XYZ,
      principal: RISING_G,
    };
  },
});
