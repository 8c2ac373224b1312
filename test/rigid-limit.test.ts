import powderEpr from '@spindrift/powder-epr';
import { createEngine } from '@spindrift/scheduler';
import sle from '@spindrift/sle';
import { expect, test } from 'vitest';

const engine = createEngine({ plugins: [powderEpr, sle], backend: 'inline' });

test('sle approaches powder-epr as the motion stops', async () => {
  const spectrumOf = async (solver, correlationTime) => {
    const { variables } = await engine.run({
      solver,
      task: 'cw-spectrum',
      system: {
        spins: [
          { name: 'e', type: 'electron', g: [2.009, 2.006, 2.002] },
          { name: 'N', type: '14N' },
        ],
        terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '20 20 100 MHz' }],
        motion: { model: 'brownian', correlationTime },
      },
      experiment: {
        frequency: '9.5 GHz',
        field: { from: '330 mT', to: '347 mT', points: 171 },
        linewidth: { gaussian: '0.8 mT' },
      },
    });
    return Array.from(variables.spectrum.values);
  };
  const rigid = await spectrumOf('powder-epr', '1 s');
  const peak = Math.max(...rigid.map(Math.abs));
  const gaps = [];
  for (const time of ['30 ns', '300 ns', '10 us'])
    gaps.push(Math.max(...(await spectrumOf('sle', time)).map((value, i) => Math.abs(value - rigid[i]))) / peak);
  expect(gaps[1]).toBeLessThan(gaps[0] / 3);
  expect(gaps[2]).toBeLessThan(0.01);
});
