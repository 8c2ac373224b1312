/** Calls `work` with 0 … count − 1, a few at a time. How many that is may grow on the way. */
export function concurrently(
  count: number,
  atOnce: () => number,
  work: (index: number) => Promise<void>,
): Promise<void> {
  let [next, running] = [0, 0];
  return new Promise((resolve, reject) => {
    const fill = (): void => {
      for (; next < count && running < atOnce(); running++) work(next++).then(finish, stop);
      if (running === 0) resolve();
    };
    const finish = (): void => {
      running--;
      fill();
    };
    const stop = (error: Error): void => {
      next = count;
      reject(error);
    };
    fill();
  });
}
