import { describe, expect, test } from 'vitest';
import { deviation, inUnit, run, valuesOf, wybourne } from './support.js';

const fieldOf = (term, files?, ion = 'Dy3+') =>
  valuesOf('wybourne', 'parameters', { ion, terms: [term] }, {}, {}, files);
const charges = (list) => ({
  kind: 'point-charges',
  charges: list.map(([charge, at]) => ({ charge, position: `${at} angstrom` })),
});

const F = ['f0', 'f+1', 'f-1', 'f+2', 'f-2', 'f+3', 'f-3'];
const block = (method, element) =>
  [
    `AILFT MATRIX ELEMENTS (${method})`,
    '-----',
    `Orbital ${F.toReversed().join(' ')}`,
    ...F.map(
      (name, i) =>
        `  ${name} ${F.map((_, j) => (i === j ? -12 : i * j === 5 ? element : 0))
          .toReversed()
          .join(' ')}`,
    ),
    ...[0.5, 0.3, 0.2].map((value, k) => `F${2 * k + 2}ff = ${value} a.u. = 1.0 eV = 1.0 cm**-1`),
  ].join('\r\n');
const ORCA = `Number of active electrons ... 2\n${block('CASSCF', 0.001)}\n${block('NEVPT2', 0.002)}\nZETA_F = 800.00\n`;

const CIF = `data_test
_publ_section_title
;
loop_ _cell_length_a 9
;
_cell_length_a 4.000(2) _cell_length_b 4 _cell_length_c 6
_cell_angle_alpha 90 _cell_angle_beta 90 _cell_angle_gamma 120.
loop_
_space_group_symop_id _space_group_symop_operation_xyz
1 '+x, +y, +z' 2 -y,x-y,z 3 -x+y,-x,z 4 '1/2+x-1/2, y, z'
loop_
_atom_site_label _atom_site_type_symbol _atom_site_fract_x _atom_site_fract_y _atom_site_fract_z _atom_site_occupancy
Nd1 Nd+3 0 0 0 ?
O1 O2- 0.5 0.5 0.25(1) 0.5
F1 F 0.5 0.5 0.25 0.5
`;

describe('files', () => {
  test("ORCA's last block is read by its labels, with the sign of f±3 put right, across pieces and in UTF-16", async () => {
    const V = F.map((_, i) => `${F.map((_, j) => (i * j === 5 ? -0.002 : 0)).join(' ')} hartree`);
    const freeIon = { F2: '0.5 hartree', F4: '0.3 hartree', F6: '0.2 hartree', zeta: '800 cm-1' };
    const wanted = await valuesOf('energy', 'levels', { configuration: 'f2', freeIon, terms: [{ kind: 'matrix', V }] });
    const terms = [{ kind: 'orca-ailft', file: 'x.out' }];
    const long = `${'-'.repeat(63)}\n`.repeat(65524) + ORCA;
    for (const text of [long, Buffer.from(`\ufeff${ORCA}`, 'utf16le')])
      expect(deviation(await valuesOf('energy', 'levels', { terms }, {}, {}, { 'x.out': text }), wanted)).toBeLessThan(
        1e-12,
      );
    expect(
      deviation(await fieldOf(terms[0], { 'x.out': ORCA }, 'Pr3+'), await fieldOf({ kind: 'matrix', V })),
    ).toBeLessThan(1e-10);
  });

  test('a hexagonal CIF gives its neighbours, weighted by occupancy', async () => {
    const ring = [0, 1, 2, 3, 4, 5].map((i) => [
      -1.5,
      `${2 * Math.cos((i * Math.PI) / 3)} ${2 * Math.sin((i * Math.PI) / 3)} 1.5`,
    ]);
    const term = { kind: 'point-charges', file: 'x.cif', site: 'Nd1', cutoff: '3 angstrom', charges: { F: -1 } };
    expect(deviation(await fieldOf(term, { 'x.cif': CIF }), await fieldOf(charges(ring)))).toBeLessThan(1e-12);
  });

  test.each([
    ['label q d x y z\nO\t-2\t0.5\t0\t1.5\t2\n', {}],
    ['O;-2,0;0,5;0;1,5;2\r\n', {}],
    [`O -2 0 2 ${Math.atan2(3, 4)} ${Math.PI / 2}`, { spherical: true }],
  ])('a list of charges: %j', async (text, more) => {
    const read = await fieldOf({ kind: 'point-charges', file: 'x.inp', ...more }, { 'x.inp': text });
    expect(deviation(read, await fieldOf(charges([[-2, '0 1.2 1.6']])))).toBeLessThan(1e-12);
  });

  test('a Stevens list has falling q, and SIMPRE has odd q of the opposite sign', async () => {
    const {
      stevensA: A,
      stevensB: B,
      kq,
      wybourne: wanted,
    } = (await run('parameters', { ion: 'Dy3+', terms: [charges([[-1, '1 2 1.5']])] })).variables;
    const list = [
      [0, 5],
      [5, 14],
      [14, 27],
    ]
      .flatMap((part) => [...B.values].slice(...part).reverse())
      .join('\n');
    const rows = kq.labels.map((label, p) =>
      [
        label.replace(',', ' '),
        ...[A, B].map(({ values }) => ((-1) ** label.split(',')[1] * values[p]).toFixed(8)),
      ].join(' '),
    );
    for (const text of [list, ` k q Akq <rk> Bkq\n ------\n\n${rows.join('\n')}\n\nEigenvalues\n1 2`])
      expect(deviation(await fieldOf({ kind: 'stevens', file: 'x' }, { x: text }), wanted.values)).toBeLessThan(1e-9);
  });
});

test('a free-ion value replaces one of the ion, in either scheme', async () => {
  const wanted = await valuesOf('energy', 'free-ion', {
    configuration: 'd8',
    freeIon: inUnit({ F2: 49 * 900 + 7 * 4850, F4: 12.6 * 4850, zeta: 644 }),
  });
  expect(
    deviation(await valuesOf('energy', 'free-ion', { ion: 'Ni2+', freeIon: { B: '900 cm-1' } }), wanted),
  ).toBeLessThan(1e-12);
});

const CUBIC = wybourne({ '4,0': 21000, '4,4': 21000 * Math.sqrt(5 / 14) });
const FILES = {
  'x.out': ORCA,
  'cut.out': ORCA.slice(0, 200),
  'x.cif': CIF,
  'bad.cif': CIF.replace('-y,x-y,z', 'exit(),y,z'),
};
const crystal = (more) => ({
  ion: 'Nd3+',
  terms: [{ kind: 'point-charges', file: 'x.cif', site: 'Nd1', cutoff: '3 angstrom', ...more }],
});

test.each(
  [
    [{ ion: 'Dy3' }, /system.ion.*did you mean Dy3\+/],
    [{ configuration: 'f3' }, /freeIon.F2.*missing/],
    [{ ion: 'Ni2+', freeIon: { F6: '1 eV' } }, /freeIon.F6/],
    [{ ion: 'Dy3+', terms: [wybourne({ '3,0': 1 })] }, /terms.0.B.3,0/],
    [{ ion: 'Dy3+', terms: [{ kind: 'stevens-a', A: inUnit({ '2,3': 1 }) }] }, /terms.0.A.2,3/],
    ...['Gd3+', 'Eu3+', 'Ce3+', 'Sm3+'].map((ion) => [
      { ion, terms: [{ kind: 'stevens', B: inUnit({ '6,0': 1 }) }] },
      /B.6,0.*stevens-a/,
    ]),
    [{ ion: 'Cu2+', terms: [{ kind: 'matrix', V: new Array(5).fill('0 1 0 0 0 eV') }] }, /terms.0.V.*symmetric/],
    [{ ion: 'Dy3+', terms: [charges([[-1, '0 0.3 0']])] }, /charges.0.position.*0.5 Å/],
    [{ configuration: 'f1', terms: [charges([[-1, '0 2 0']])] }, /terms.0.radial/],
    [{ ion: 'Cu2+', terms: [{ ...charges([[-1, '0 2 0']]), shielding: true }] }, /terms.0.shielding/],
    [{ terms: [{ kind: 'orca-ailft', file: 'x.cif' }] }, /terms.0.file.*AILFT/],
    [{ terms: [{ kind: 'orca-ailft', file: 'cut.out' }] }, /cut.out.*lacks the row/],
    [{ ion: 'Dy3+', terms: [{ kind: 'orca-ailft', file: 'x.out' }] }, /f2.*contradicts the ion Dy3\+/],
    [crystal({}), /charges.*no oxidation number for F1/],
    [crystal({ site: 'Nd2' }), /site.*Nd1/],
    [crystal({ cutoff: '1 um' }), /cutoff.*atoms/],
    [crystal({ file: 'bad.cif' }), /bad.cif.*exit\(\).*not a symmetry operation/],
    [{ ion: 'Ni2+' }, /temperature/, 'susceptibility', { temperature: '0 K' }],
    [{ ion: 'Co2+', terms: [CUBIC] }, /orbitally degenerate/, 'spin-hamiltonian'],
    [{ configuration: 'f3' }, /2D1 to 2D2/, 'parentage', { term: '2D' }],
  ].map(([system, message, task = 'levels', experiment = {}]) => [message, task, system, experiment]),
)('refuses with %s', (message, task, system, experiment) =>
  expect(run(task, system, experiment, {}, FILES)).rejects.toThrow(message),
);

test.each([
  [/subscript/, 'free-ion', { ion: 'Pr3+', freeIon: { F2: '310 cm-1' } }, {}, {}],
  [/ground multiplet.*unknown/, 'levels', { configuration: 'f2' }, {}, { basis: 'ground-multiplet' }],
  [/below 0.9/, 'spin-hamiltonian', { ion: 'Co2+', terms: [CUBIC, wybourne({ '2,0': 300, '2,2': 300 })] }, {}, {}],
  [/leaves out states/, 'susceptibility', { ion: 'Ce3+', terms: [CUBIC] }, { temperature: '900 K' }, { states: 2 }],
  [/arbitrary/, 'g-tensor', { ion: 'Ce3+' }, {}, {}],
])('warns with %s', async (message, ...job) => expect((await run(...job)).warnings.join()).toMatch(message));
