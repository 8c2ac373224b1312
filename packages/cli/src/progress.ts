import type { BestPoint, RunEvent } from '@spindrift/scheduler';
import { harmless } from './messages.js';

const QUIET_SECONDS = 0.5;
const SECONDS_BETWEEN_DRAWS = 0.1;
const BAR_WIDTH = 24;

export function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 48 * 3600) return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
  return `${Number((whole / 86400).toPrecision(2))} days`;
}

function bestLine({ parameters, objective, evaluations }: BestPoint): string {
  const values = parameters.map(({ name, value, unit }) =>
    `${name} = ${Number(value.toPrecision(6))} ${unit === '1' ? '' : unit}`.trimEnd(),
  );
  return [`${evaluations} evaluations`, `objective ${Number(objective.toPrecision(7))}`, ...values].join(', ');
}

/**
 * One line on the terminal, once a run has lasted long enough. It sets no mode of the terminal, such as a hidden cursor,
 * because Ctrl-C ends the process with no chance to undo it.
 */
export function progressLine(stream: NodeJS.WriteStream): { show(this: void, event: RunEvent): void; end(): void } {
  const tell = (event: RunEvent, erase: string): void =>
    void (event.type === 'notice' && stream.write(`${erase}${harmless(event.message)}\n`));
  if (!stream.isTTY || process.env.TERM === 'dumb') return { show: (event) => tell(event, ''), end: () => undefined };
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  let [fraction, reachedAt, drawnAt] = [0, 0, 0];
  let best: BestPoint | undefined;

  const text = (): string => {
    if (best) return `${duration(seconds())}: ${bestLine(best)}`;
    const bar = '█'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const left = fraction > 0 ? reachedAt / fraction - seconds() : 0;
    const time = left > 0 ? `${duration(left)} left` : `${duration(seconds())} so far`;
    return `${bar} ${String(Math.floor(100 * fraction)).padStart(3)} %  ${time}`;
  };
  const draw = (): void => {
    if (seconds() < Math.max(QUIET_SECONDS, drawnAt + SECONDS_BETWEEN_DRAWS)) return;
    drawnAt = seconds();
    stream.write(`\r${harmless(text()).slice(0, (stream.columns || 80) - 1)}\x1b[K`);
  };
  const timer = setInterval(draw, 250).unref();
  return {
    show(event) {
      tell(event, '\r\x1b[K');
      if (event.type === 'best') best = event;
      if (event.type === 'progress' && event.fraction > fraction) [fraction, reachedAt] = [event.fraction, seconds()];
      draw();
    },
    end() {
      clearInterval(timer);
      if (drawnAt > 0) stream.write('\r\x1b[K');
    },
  };
}
