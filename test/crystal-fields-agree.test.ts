import { run } from 'spindrift';
import { expect, test } from 'vitest';
import { parse } from 'yaml';

const ligands = ['0 48 0', '175 50 20', '95 128 35', '265 122 80'].map((angles, i) => ({ angles: `${angles} deg`, i }));
const overlap = (size) => ({
  kind: 'aom',
  ligands: ligands.map(({ angles, i }) => ({ angles, sigma: `${size * (8 - i)} cm-1`, piX: `${size} cm-1` })),
});
const near = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));
const valuesOf = async (name, job) => Array.from((await run(job)).variables[name].values);

async function attachedSystem(task, system) {
  const { attachments } = await run({ solver: 'crystal-field', task, system });
  return parse(attachments['_system.yaml']()).system;
}

test.each([
  ['Dy3+', 'ground-multiplet'],
  ['Pr3+', 'ground-multiplet'],
  ['Co2+', 'ground-term'],
])('the Stevens parameters of %s give magnetism the same moments', async (ion, basis) => {
  const system = { ion, orbitalReduction: 0.95, terms: [overlap(50)] };
  const [task, experiment, direction] = ['magnetization', { temperature: '2 80 K', field: '5 T' }, [1, -2, 3]];
  const theirs = { solver: 'magnetism', task, system: await attachedSystem('parameters', system) };
  const moment = await valuesOf('moment', {
    solver: 'crystal-field',
    task,
    system,
    experiment: { ...experiment, directions: [direction] },
    options: { basis, tolerance: 0.1 },
  });
  const along = [0, 3].map(
    (at) => direction.reduce((sum, part, axis) => sum + part * moment[at + axis], 0) / Math.hypot(...direction),
  );
  expect(await valuesOf('magnetization', { ...theirs, experiment: { ...experiment, direction } })).toEqual(
    near(along, 8),
  );
});

test("Aₖ^q⟨rᵏ⟩ is the B of magnetism's crystal-field term", async () => {
  const A = { '2,0': '300 cm-1', '2,-1': '90 cm-1', '4,3': '-120 cm-1', '6,-5': '200 cm-1' };
  const frame = '10 40 70 deg';
  const { variables } = await run({
    solver: 'magnetism',
    task: 'states',
    system: { spins: [{ ion: 'Er(J)' }], terms: [{ kind: 'crystal-field', B: A, frame }] },
  });
  const ours = await run({
    solver: 'crystal-field',
    task: 'g-tensor',
    system: { configuration: 'f11', terms: [{ kind: 'stevens-a', A, frame }] },
    options: { basis: 'ground-multiplet' },
  });
  expect([...ours.variables.energy.values]).toEqual(
    near(
      variables.energy.values.filter((_, i) => i % 2 === 0),
      8,
    ),
  );
  expect([...ours.variables.gAxes.values]).toEqual(near(variables.gAxes.values, 6));
});

test('the spin Hamiltonian gives magnetism the Zeeman levels of the whole configuration', async () => {
  const system = { ion: 'Co2+', terms: [overlap(600)] };
  const direction = [1, -2, 2];
  const theirs = await valuesOf('energy', {
    solver: 'magnetism',
    task: 'levels',
    system: await attachedSystem('spin-hamiltonian', system),
    experiment: { field: '0.3 T', direction },
  });
  const ours = await valuesOf('energy', {
    solver: 'crystal-field',
    task: 'levels',
    system,
    experiment: { staticField: '0.1 -0.2 0.2 T' },
    options: { states: 4 },
  });
  expect(theirs.map((energy) => energy - theirs[0])).toEqual(near(ours, 2));
});
