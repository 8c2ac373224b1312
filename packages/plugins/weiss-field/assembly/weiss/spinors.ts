/** A spinor is four rows of lanes: the real and imaginary parts of up, then of down. `width` bytes of a row are in use. */
import {
  add,
  all,
  entry,
  get,
  mad,
  minus,
  mul,
  plus,
  put,
  rowBytes,
  sub,
} from '@spindrift/numerics/assembly/lib/lanes';

/** ψ_j ← (w − i(xσ_x + yσ_y + zσ_z))·ψ_j, with four numbers of `table` for each site. */
export function rotate<T>(spinors: usize, table: usize, sites: usize, width: usize): void {
  for (
    const end = table + 4 * sites * sizeof<T>();
    table < end;
    table += 4 * sizeof<T>(), spinors += 4 * rowBytes<T>()
  ) {
    const w = entry<T>(table, 0),
      x = entry<T>(table, 1),
      y = entry<T>(table, 2),
      z = entry<T>(table, 3);
    for (let at = spinors; at < spinors + width; at += 16) {
      const ur = get<T>(at, 0),
        ui = get<T>(at, 1),
        dr = get<T>(at, 2),
        di = get<T>(at, 3);
      put<T>(at, 0, add<T>(plus<T>(w, ur, z, ui), minus<T>(x, di, y, dr)));
      put<T>(at, 1, sub<T>(minus<T>(w, ui, z, ur), plus<T>(x, dr, y, di)));
      put<T>(at, 2, add<T>(minus<T>(w, dr, z, di), plus<T>(x, ui, y, ur)));
      put<T>(at, 3, add<T>(plus<T>(w, di, z, dr), minus<T>(y, ui, x, ur)));
    }
  }
}

/** ⟨S_z⟩ of each spinor, whatever its norm. */
export function heights<T>(to: usize, spinors: usize, sites: usize, width: usize): void {
  for (let site: usize = 0; site < sites; site++, spinors += 4 * rowBytes<T>()) {
    for (let lane: usize = 0; lane < width; lane += 16) {
      const at = spinors + lane,
        ur = get<T>(at, 0),
        ui = get<T>(at, 1),
        dr = get<T>(at, 2),
        di = get<T>(at, 3);
      const up = plus<T>(ur, ur, ui, ui),
        both = add<T>(up, plus<T>(dr, dr, di, di));
      put<T>(to + lane, site, sub<T>(v128.div<T>(up, both), all<T>(0.5)));
    }
  }
}

/** Normalises spinors, and writes the product of their former norms as one row. */
export function normalise<T>(norms: usize, spinors: usize, sites: usize, width: usize): void {
  for (let lane: usize = 0; lane < width; lane += 16) {
    let product = all<T>(1);
    for (let site: usize = 0, at = spinors + lane; site < sites; site++, at += 4 * rowBytes<T>()) {
      const ur = get<T>(at, 0),
        ui = get<T>(at, 1),
        dr = get<T>(at, 2),
        di = get<T>(at, 3);
      const norm = v128.sqrt<T>(add<T>(plus<T>(ur, ur, ui, ui), plus<T>(dr, dr, di, di)));
      const factor = v128.div<T>(all<T>(1), norm);
      product = mul<T>(product, norm);
      put<T>(at, 0, mul<T>(ur, factor));
      put<T>(at, 1, mul<T>(ui, factor));
      put<T>(at, 2, mul<T>(dr, factor));
      put<T>(at, 3, mul<T>(di, factor));
    }
    v128.store(norms + lane, product);
  }
}

/**
 * Turns the noise P + iQ, which is `sites` rows of each, into z = c·(P + iQ) − i·time·(K·m), and adds to the two rows
 * of ln w. With exp(z·S_z) = e^(−z/2)·diag(e^z, 1), the common factor goes to the weight. Without `drift`, m is a
 * plain array that all lanes share, whose drift the program has put into its rotations; with it, m is rows of lanes.
 */
export function weigh<T>(
  noise: usize,
  logs: usize,
  m: usize,
  drift: usize,
  cr: f64,
  ci: f64,
  time: f64,
  sites: usize,
  width: usize,
): void {
  const real = all<T>(cr),
    imaginary = all<T>(ci),
    half = all<T>(0.5);
  for (let lane: usize = 0; lane < width; lane += 16) {
    let logR = get<T>(logs + lane, 0),
      logI = get<T>(logs + lane, 1);
    for (let site: usize = 0, at = noise + lane; site < sites; site++, at += rowBytes<T>()) {
      const p = get<T>(at, 0),
        q = get<T>(at, sites);
      const zr = minus<T>(real, p, imaginary, q),
        height = add<T>(drift ? get<T>(m + lane, site) : entry<T>(m, site), half);
      let zi = plus<T>(real, q, imaginary, p);
      logR = sub<T>(logR, mul<T>(height, zr));
      logI = sub<T>(logI, mul<T>(height, zi));
      if (drift) {
        const angle = mul<T>(all<T>(time), get<T>(drift + lane, site));
        logI = mad<T>(mul<T>(half, angle), add<T>(height, half), logI);
        zi = sub<T>(zi, angle);
      }
      put<T>(at, 0, zr);
      put<T>(at, sites, zi);
    }
    put<T>(logs + lane, 0, logR);
    put<T>(logs + lane, 1, logI);
  }
}

/** up ← e^z·up, by the series of degree 7 at z/2^squarings, reduced by z² = 2·Re z·z − |z|² to real arithmetic. */
export function kick<T>(spinors: usize, noise: usize, squarings: i32, sites: usize, width: usize): void {
  const scale = all<T>(1.0 / f64(1 << squarings));
  for (let site: usize = 0; site < sites; site++, spinors += 4 * rowBytes<T>(), noise += rowBytes<T>()) {
    for (let lane: usize = 0; lane < width; lane += 16) {
      const x = mul<T>(scale, get<T>(noise + lane, 0)),
        y = mul<T>(scale, get<T>(noise + lane, sites));
      const r = add<T>(x, x),
        s = plus<T>(x, x, y, y);
      const b6 = mad<T>(r, all<T>(1.0 / 5040), all<T>(1.0 / 720));
      const b5 = mad<T>(r, b6, sub<T>(all<T>(1.0 / 120), mul<T>(s, all<T>(1.0 / 5040))));
      const b4 = mad<T>(r, b5, sub<T>(all<T>(1.0 / 24), mul<T>(s, b6)));
      const b3 = mad<T>(r, b4, sub<T>(all<T>(1.0 / 6), mul<T>(s, b5)));
      const b2 = mad<T>(r, b3, sub<T>(all<T>(0.5), mul<T>(s, b4)));
      const b1 = mad<T>(r, b2, sub<T>(all<T>(1), mul<T>(s, b3)));
      let er = add<T>(minus<T>(x, b1, s, b2), all<T>(1)),
        ei = mul<T>(y, b1);
      for (let n = 0; n < squarings; n++) {
        const next = minus<T>(er, er, ei, ei);
        ei = mul<T>(add<T>(er, er), ei);
        er = next;
      }
      const at = spinors + lane,
        ur = get<T>(at, 0),
        ui = get<T>(at, 1);
      put<T>(at, 0, minus<T>(er, ur, ei, ui));
      put<T>(at, 1, plus<T>(er, ui, ei, ur));
    }
  }
}
