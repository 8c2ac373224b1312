/** The estimators of one pair of trajectories. A complex number is two rows of lanes. */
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

/** An overlap is raised to this, which amounts to leaving its site out of the product. */
const LEAST_OVERLAP = 1e-9;

/**
 * Writes the components that `forms.ts` lists: Σ_j σ_j^a and, if `bySite`, each σ_j^a = ⟨q|S^a|p⟩/⟨q|p⟩.
 * `weight` becomes W = conj(w_q)·w_p·Π⟨q|p⟩, from the two rows of w at `wp` and at `wq`.
 */
export function components<T>(
  to: usize,
  weight: usize,
  p: usize,
  q: usize,
  wp: usize,
  wq: usize,
  bySite: bool,
  sites: usize,
  width: usize,
): void {
  for (let lane: usize = 0; lane < width; lane += 16) {
    let wr = plus<T>(get<T>(wq + lane, 0), get<T>(wp + lane, 0), get<T>(wq + lane, 1), get<T>(wp + lane, 1));
    let wi = minus<T>(get<T>(wq + lane, 0), get<T>(wp + lane, 1), get<T>(wq + lane, 1), get<T>(wp + lane, 0));
    const totals = to + lane;
    for (let row: usize = 2; row < 8; row++) put<T>(totals, row, all<T>(0));
    let own = totals + 8 * rowBytes<T>();
    for (let at = lane; at < 4 * sites * rowBytes<T>(); at += 4 * rowBytes<T>(), own += 6 * rowBytes<T>()) {
      const ur = get<T>(p + at, 0),
        ui = get<T>(p + at, 1),
        dr = get<T>(p + at, 2),
        di = get<T>(p + at, 3);
      const ar = get<T>(q + at, 0),
        ai = get<T>(q + at, 1),
        br = get<T>(q + at, 2),
        bi = get<T>(q + at, 3);
      const uuR = plus<T>(ar, ur, ai, ui),
        uuI = minus<T>(ar, ui, ai, ur),
        ddR = plus<T>(br, dr, bi, di),
        ddI = minus<T>(br, di, bi, dr);
      const udR = plus<T>(ar, dr, ai, di),
        udI = minus<T>(ar, di, ai, dr),
        duR = plus<T>(br, ur, bi, ui),
        duI = minus<T>(br, ui, bi, ur);
      const sum = add<T>(uuR, ddR),
        least = all<T>(LEAST_OVERLAP);
      const oR = v128.bitselect(least, sum, v128.lt<T>(v128.abs<T>(sum), least)),
        oI = add<T>(uuI, ddI);
      const next = minus<T>(wr, oR, wi, oI);
      wi = plus<T>(wr, oI, wi, oR);
      wr = next;
      const factor = v128.div<T>(all<T>(0.5), plus<T>(oR, oR, oI, oI)),
        fr = mul<T>(oR, factor),
        fi = mul<T>(oI, factor);
      Component.put<T>(totals, own, 0, bySite, add<T>(udR, duR), add<T>(udI, duI), fr, fi);
      Component.put<T>(totals, own, 2, bySite, sub<T>(udI, duI), sub<T>(duR, udR), fr, fi);
      Component.put<T>(totals, own, 4, bySite, sub<T>(uuR, ddR), sub<T>(uuI, ddI), fr, fi);
    }
    put<T>(weight + lane, 0, wr);
    put<T>(weight + lane, 1, wi);
  }
}

class Component {
  /** Of (re + i·im)·conj(f). */
  @inline static put<T>(
    totals: usize,
    own: usize,
    row: usize,
    bySite: bool,
    re: v128,
    im: v128,
    fr: v128,
    fi: v128,
  ): void {
    const real = plus<T>(re, fr, im, fi),
      imaginary = minus<T>(im, fr, re, fi);
    put<T>(totals, row + 2, add<T>(get<T>(totals, row + 2), real));
    put<T>(totals, row + 3, add<T>(get<T>(totals, row + 3), imaginary));
    if (bySite) {
      put<T>(own, row, real);
      put<T>(own, row + 1, imaginary);
    }
  }
}

/** Adds Re(W·Σ factor·σ_left·σ_right) to the row of each form. `indices` holds left and right in turn. */
export function addForms<T>(
  sums: usize,
  sigma: usize,
  weight: usize,
  starts: usize,
  indices: usize,
  factors: usize,
  forms: usize,
  width: usize,
): void {
  for (let form: usize = 0; form < forms; form++) {
    const first = load<u32>(starts + 4 * form),
      end = load<u32>(starts + 4 * form, 4);
    for (let lane: usize = 0; lane < width; lane += 16) {
      let re = all<T>(0),
        im = re;
      for (let k = first; k < end; k++) {
        const a = sigma + lane + 2 * rowBytes<T>() * load<u32>(indices + 8 * k),
          b = sigma + lane + 2 * rowBytes<T>() * load<u32>(indices + 8 * k, 4);
        const ar = get<T>(a, 0),
          ai = get<T>(a, 1),
          br = get<T>(b, 0),
          bi = get<T>(b, 1);
        re = mad<T>(entry<T>(factors, k), minus<T>(ar, br, ai, bi), re);
        im = mad<T>(entry<T>(factors, k), plus<T>(ar, bi, ai, br), im);
      }
      put<T>(
        sums + lane,
        form,
        add<T>(get<T>(sums + lane, form), minus<T>(get<T>(weight + lane, 0), re, get<T>(weight + lane, 1), im)),
      );
    }
  }
}
