import { add, entry, mad, minus, mul, sub } from '@spindrift/numerics/assembly/lib/lanes';

/**
 * ds/dt = (h + J·s) × s − Γ·s + pump·z, on rows [axis][site] of `row` bytes, of which `width` are in use.
 * `fields` has one number for each row, and `rates` is 1/T2, −1/T1 and the pump.
 */
export function precession<T>(
  slope: usize,
  spins: usize,
  coupled: usize,
  fields: usize,
  rates: usize,
  sites: usize,
  row: usize,
  width: usize,
): void {
  const axis = sites * row,
    transverse = entry<T>(rates, 0),
    axial = entry<T>(rates, 1),
    pump = entry<T>(rates, 2);
  for (let site: usize = 0; site < sites; site++) {
    const hx = entry<T>(fields, site),
      hy = entry<T>(fields, sites + site),
      hz = entry<T>(fields, 2 * sites + site);
    for (let x = site * row, end = x + width; x < end; x += 16) {
      const y = x + axis,
        z = y + axis;
      const bx = add<T>(hx, v128.load(coupled + x)),
        by = add<T>(hy, v128.load(coupled + y)),
        bz = add<T>(hz, v128.load(coupled + z));
      const sx = v128.load(spins + x),
        sy = v128.load(spins + y),
        sz = v128.load(spins + z);
      v128.store(slope + x, sub<T>(minus<T>(by, sz, bz, sy), mul<T>(transverse, sx)));
      v128.store(slope + y, sub<T>(minus<T>(bz, sx, bx, sz), mul<T>(transverse, sy)));
      v128.store(slope + z, add<T>(minus<T>(bx, sy, by, sx), mad<T>(axial, sz, pump)));
    }
  }
}
