import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { constants, layoutOf, listCouplings, parseOrExplain, placeTerm, shells } from '../src/index.js';
import { vocabulary } from '../src/job/vocabulary.js';
import { BUILT_IN_TERMS } from '../src/terms/index.js';

const schemas = Object.fromEntries(
  ['natural', 'laboratory'].map((units) => {
    const words = vocabulary(units, BUILT_IN_TERMS);
    const keys = { lattice: words.lattice().optional(), spins: words.spins().optional() };
    return [units, z.strictObject({ ...keys, terms: words.placedTerms(() => ({})) })];
  }),
);

async function place(sites, term, units = 'natural') {
  const system = parseOrExplain(schemas[units], { ...sites, terms: [term] });
  const layout = layoutOf(system, units);
  const warnings = [];
  const placed = await placeTerm(system.terms[0], layout, { warn: (w) => warnings.push(w), readMatrix: fail });
  return { ...layout, placed, warnings, couplings: () => listCouplings(placed, layout.lattice) };
}
const fail = () => Promise.reject(new Error('no files here'));
const exchange = (keys = {}) => ({ kind: 'exchange', J: 1, ...keys });
const chain = (size, periodic = false) => ({ lattice: { shape: 'chain', size: [size], periodic } });
const strengths = (couplings) => couplings.map(({ sites, tensor }) => [...sites, tensor[2][2]]);

/** The shortest vector from i to j, by trying every image. */
function bruteSeparation({ vectors, basis, size, periodic }, i, j) {
  const position = (site, image = [0, 0, 0]) => {
    const n = Math.floor(site / basis.length);
    const cell = [n % size[0], Math.floor(n / size[0]) % size[1], Math.floor(n / size[0] / size[1])];
    return basis[site % basis.length].map((x, a) =>
      cell.reduce((r, c, d) => r + (c + image[d] * size[d]) * vectors[d][a], x),
    );
  };
  const range = (d) => (periodic[d] ? [-3, -2, -1, 0, 1, 2, 3] : [0]);
  const images = range(0).flatMap((a) => range(1).flatMap((b) => range(2).map((c) => [a, b, c])));
  return images
    .map((image) => position(j, image).map((x, a) => x - position(i)[a]))
    .map((r) => ({ r, distance: Math.hypot(...r) }))
    .sort((a, b) => a.distance - b.distance);
}

describe('pairs of a lattice', () => {
  const sized = (shapes, dimensions, most) =>
    fc.record({
      shape: fc.constantFrom(...shapes),
      size: fc.array(fc.integer({ min: 1, max: most }), { minLength: dimensions, maxLength: dimensions }),
      periodic: fc.array(fc.boolean(), { minLength: dimensions, maxLength: dimensions }),
    });
  const lattices = fc
    .oneof(
      sized(['chain'], 1, 12),
      sized(['square', 'triangular'], 2, 6),
      sized(['honeycomb', 'kagome'], 2, 3),
      sized(['cubic', 'fcc', 'bcc'], 3, 2),
    )
    .filter(({ size }) => size.some((cells) => cells > 1));

  test('a power law covers each pair once at its shortest distance, and the shells share them out', async () => {
    await fc.assert(
      fc.asyncProperty(lattices, async (keys) => {
        const { lattice, count, couplings } = await place({ lattice: keys }, exchange({ power: 1 }));
        const found = strengths(couplings());
        expect(new Set(found.map(([i, j]) => `${Math.min(i, j)} ${Math.max(i, j)}`)).size).toBe(
          (count * (count - 1)) / 2,
        );
        expect(found).toHaveLength((count * (count - 1)) / 2);
        for (const [i, j, strength] of found) {
          const [nearest, next] = bruteSeparation(lattice, i, j);
          expect(1 / strength).toBeCloseTo(nearest.distance, 10);
          if (!(next?.distance < nearest.distance + 1e-9))
            expect(nearest.r.find((x) => Math.abs(x) > 1e-9)).toBeGreaterThan(0);
        }
        const distances = [...new Set(found.map(([, , strength]) => (1 / strength).toFixed(6)))].sort((a, b) => a - b);
        for (const [index, distance] of distances.slice(0, 3).entries()) {
          const shell = (await place({ lattice: keys }, exchange({ shell: index + 1 }))).couplings();
          const expected = found.filter(([, , strength]) => (1 / strength).toFixed(6) === distance);
          expect(shell.map(({ sites }) => sites.join()).sort()).toEqual(expected.map(([i, j]) => `${i},${j}`).sort());
        }
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ['triangular', [2000, 2000], [6, 6, 6, 12]],
    ['honeycomb', [9, 9], [3, 6, 3, 6]],
    ['kagome', [9, 9], [4, 4, 6, 8]],
    ['fcc', [9, 9, 9], [12, 6, 24, 12]],
    ['bcc', [9, 9, 9], [8, 6, 12, 24]],
  ])('%s has its coordination numbers', async (shape, size, numbers) => {
    const { lattice } = await place({ lattice: { shape, size, periodic: true } }, exchange());
    expect(shells(lattice, 4).map(({ length }) => (2 * length) / lattice.basis.length)).toEqual(numbers);
  });

  test.each([
    ['tetrahedron', 4, 6],
    ['octahedron', 6, 12],
    ['cube', 8, 12],
    ['icosahedron', 12, 30],
    ['cuboctahedron', 12, 24],
    ['truncated-tetrahedron', 12, 18],
    ['dodecahedron', 20, 30],
    ['icosidodecahedron', 30, 60],
  ])('the %s has %i vertices and %i edges of length 1', async (shape, vertices, edges) => {
    const { count, couplings } = await place({ lattice: { shape } }, exchange({ power: 1 }));
    expect(count).toBe(vertices);
    expect(strengths(couplings()).filter(([, , strength]) => strength > 1 - 1e-9)).toHaveLength(edges);
  });

  test('a ring of two has one bond, with a warning', async () => {
    const { couplings, warnings } = await place(chain(2, true), exchange());
    expect(strengths(couplings())).toEqual([[0, 1, 1]]);
    expect(warnings).toEqual([expect.stringContaining('double the bond')]);
    expect((await place(chain(8, true), exchange({ power: 2 }))).warnings).toEqual([]);
  });

  test('kac makes the couplings of a site add up to J', async () => {
    const { couplings } = await place(chain(6, true), exchange({ power: 1.5, kac: true }));
    expect(strengths(couplings()).reduce((sum, [, , strength]) => sum + strength, 0)).toBeCloseTo(3, 12);
  });

  test('offset joins basis sites, up to an open edge', async () => {
    const lattice = {
      vectors: [
        [2, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      basis: [
        [0, 0, 0],
        [0.4, 0, 0],
      ],
      size: [3],
    };
    const { couplings } = await place({ lattice }, exchange({ offset: [1], sites: [1, 0] }));
    expect(strengths(couplings())).toEqual([
      [1, 2, 1],
      [3, 4, 1],
    ]);
  });

  test.each([
    [
      [
        [0, 2, 0],
        [0, 0, 3],
        [0, 0, 0],
      ],
    ],
    [
      [
        [0, 0, 0],
        [2, 0, 0],
        [0, 3, 0],
      ],
    ],
    [
      [
        [0, 2, 0],
        [2, 0, 3],
        [0, 3, 0],
      ],
    ],
  ])('a matrix may be symmetric or one triangle', async (matrix) => {
    expect(strengths((await place(chain(3), exchange({ matrix }))).couplings())).toEqual([
      [0, 1, 2],
      [1, 2, 3],
    ]);
  });
});

describe('terms that depend on the bond', () => {
  const vectorOf = ({ tensor }) => [tensor[1][2], tensor[2][0], tensor[0][1]].map((x) => x + 0);

  test.each([
    ['bloch', [2, 0, 0]],
    ['neel', [0, -2, 0]],
  ])('a %s vector is the same on the bond that closes a ring', async (type, vector) => {
    const term = { kind: 'dzyaloshinskii-moriya', D: 2, type };
    const all = (await place(chain(3, true), term)).couplings();
    expect(all.map(({ sites }) => sites)).toEqual([
      [0, 1],
      [1, 2],
      [2, 0],
    ]);
    const [closing] = (await place(chain(3, true), { ...term, between: [2, 0] })).couplings();
    for (const coupling of [...all, closing]) expect(vectorOf(coupling)).toEqual(vector);
  });

  test('dipolar covers every pair, at the lattice constant', async () => {
    const lattice = { shape: 'chain', size: [3], constant: '1 nm' };
    const found = strengths((await place({ lattice }, { kind: 'dipolar' }, 'laboratory')).couplings());
    const { vacuumPermeability, electronG, bohrMagneton, hbar } = constants;
    const nearest = (vacuumPermeability * (electronG * bohrMagneton) ** 2) / (4 * Math.PI * hbar * 1e-27);
    expect(found.map(([i, j, strength]) => [i, j, +(strength / nearest).toFixed(9)])).toEqual([
      [0, 1, 1],
      [1, 2, 1],
      [0, 2, 0.125],
    ]);
  });
});

test('weights scale a term on each site', async () => {
  const { couplings } = await place(chain(2), { kind: 'field', h: [0, 0, 2], weights: [1, -3] });
  expect(couplings().map(({ vector }) => vector[2])).toEqual([2, -6]);
});

const TWO = { spins: [{ type: 'electron' }, { type: 'electron' }] };
test.each([
  [chain(4), exchange({ shell: 4 }), 'shell: there is no shell 4'],
  [chain(4), exchange({ shell: 1, power: 2 }), 'power: a term takes only one of shell or power'],
  [chain(4), exchange({ kac: true }), 'kac: needs "power"'],
  [chain(4), exchange({ between: [0, 4] }), 'between.1: there is no site 4'],
  [
    chain(4),
    exchange({
      pairs: [
        [0, 1],
        [2, 2],
      ],
    }),
    'pairs.1: needs two different sites',
  ],
  [chain(4, true), exchange({ offset: [4] }), 'offset: joins each site to itself'],
  [
    chain(2),
    exchange({
      matrix: [
        [0, 1],
        [2, 0],
      ],
    }),
    'matrix: row 0 has 1 in column 1, but row 1 has 2',
  ],
  [chain(2), exchange({ matrix: [[0, 1], [1]] }), 'matrix: row 1 has 1 numbers'],
  [chain(2), { kind: 'field', h: [0, 0, 1], weights: [1] }, 'weights: has 1 entries, but there are 2 sites'],
  [chain(2), { kind: 'dzyaloshinskii-moriya', D: 1 }, 'D: expected three values, or one with "type'],
  [{ lattice: { shape: 'square', size: [4] } }, exchange(), 'lattice.size: needs the cells in each direction'],
  [{ lattice: { shape: 'cube', size: [4] } }, exchange(), 'lattice.size: has no meaning'],
  [TWO, exchange({ power: 3 }), 'power: needs a lattice'],
  [TWO, exchange(), 'between: is missing'],
  [{ ...TWO, ...chain(2) }, exchange(), 'stands in place of "spins"'],
])('refuses %j with %j', async (sites, term, message) => {
  await expect(place(sites, term)).rejects.toThrow(message);
});
