/** `1.5 GB`, in powers of 1000. */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.floor(Math.log10(Math.max(1, bytes)) / 3);
  if (power < units.length) return `${Number((bytes / 1000 ** power).toPrecision(2))} ${units[power]}`;
  return Number.isFinite(bytes) ? `${bytes.toExponential(0)} B` : 'more than 1e308 B';
}
