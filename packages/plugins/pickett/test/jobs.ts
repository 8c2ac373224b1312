import pickett from '@spindrift/pickett';
import { createEngine } from '@spindrift/scheduler';
import fc from 'fast-check';

const engine = createEngine({ plugins: [pickett], backend: 'inline' });
export const TOP = ['10099 9000', '20099 3500', '30099 2700'];
export const constants = (option, lines, header = '') =>
  `title\n${lines.length} ${header}\n${option}\n${lines.join('\n')}\n`;
export const predict = (option, lines, { dipoles = '1 1', limits = '0 1 1000 0 4 -30 -30 9999', ...rest } = {}) =>
  engine.run({
    solver: 'pickett',
    task: 'predict',
    system: { var: constants(option, lines), int: `title\n${limits}\n${dipoles}\n` },
    ...rest,
  });
export const fit = (par, lin, options = {}) =>
  engine.run({ solver: 'pickett', task: 'fit', system: { par, lin }, options });
export const linLine = (quanta, ...tail) =>
  `${quanta
    .map((q) => String(q).padStart(3))
    .join('')
    .padEnd(36)} ${tail.join(' ')}\n`;
export const apart = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
export const within = (most) => fc.integer({ min: 1, max: 1000 }).map((n) => (most * n) / 1000);
