/** Calls `work` with 0 … count − 1, a few at a time. */
export async function concurrently(
  count: number,
  atOnce: number,
  work: (index: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    try {
      while (next < count) await work(next++);
    } finally {
      next = count;
    }
  };
  await Promise.all(Array.from({ length: atOnce }, lane));
}
