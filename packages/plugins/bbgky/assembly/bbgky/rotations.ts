import { add, all, dot, entry, minus, mul, plus, Series, sub } from '@spindrift/numerics/assembly/lib/lanes';

/**
 * Turns each spin about z by `duration` times its (J·s)_z, and then by its site's matrix, nine numbers by rows.
 * The rows are laid out as for `precession`.
 */
// prettier-ignore
export function rotations<T>(spins: usize, coupled: usize, duration: f64, matrices: usize, sites: usize, row: usize, width: usize): void {
  const axis = sites * row, turns = all<T>(duration / (2 * Math.PI));
  for (let site: usize = 0; site < sites; site++) {
    const m = matrices + 9 * site * sizeof<T>();
    for (let x = site * row, end = x + width; x < end; x += 16) {
      // The series takes a sixteenth of the angle, which is then doubled four times.
      const whole = mul<T>(turns, v128.load(coupled + x + 2 * axis));
      const angle = mul<T>(sub<T>(whole, v128.nearest<T>(whole)), all<T>(Math.PI / 8)), square = mul<T>(angle, angle);
      let cos = Series.cos<T>(square), sin = mul<T>(angle, Series.sinc<T>(square));
      for (let k = 0; k < 4; k++) {
        const twice = add<T>(sin, sin), next = mul<T>(twice, cos);
        cos = sub<T>(all<T>(1), mul<T>(twice, sin));
        sin = next;
      }
      const at = spins + x, oldX = v128.load(at), oldY = v128.load(at + axis), sz = v128.load(at + 2 * axis);
      const sx = minus<T>(cos, oldX, sin, oldY), sy = plus<T>(sin, oldX, cos, oldY);
      v128.store(at, dot<T>(entry<T>(m, 0), entry<T>(m, 1), entry<T>(m, 2), sx, sy, sz));
      v128.store(at + axis, dot<T>(entry<T>(m, 3), entry<T>(m, 4), entry<T>(m, 5), sx, sy, sz));
      v128.store(at + 2 * axis, dot<T>(entry<T>(m, 6), entry<T>(m, 7), entry<T>(m, 8), sx, sy, sz));
    }
  }
}
