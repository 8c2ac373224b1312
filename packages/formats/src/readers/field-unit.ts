/** In lower case, since headers come in any case and nobody measures in megatesla. An oersted stands for μ0·H. */
// prettier-ignore
const MILLITESLA = new Map(Object.entries({
  t: 1000, tesla: 1000, mt: 1, ut: 1e-3, μt: 1e-3, g: 0.1, gs: 0.1, gauss: 0.1, kg: 100, mg: 1e-4, oe: 0.1, koe: 100,
}));

/** Fields in mT, or nothing if the unit is not one of a magnetic field. */
export function inMillitesla(values: Float64Array, unit: string): Float64Array | undefined {
  const factor = MILLITESLA.get(unit.normalize('NFKC').toLowerCase());
  // Dividing by 10 rounds once, where multiplying by 0.1 rounds twice.
  return factor ? values.map((value) => (factor < 1 ? value / Math.round(1 / factor) : value * factor)) : undefined;
}
