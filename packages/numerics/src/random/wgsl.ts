/** The random numbers of `threefry.ts` and `normals.ts` for shaders. `seed` is that of `seedWords`. */
export const RANDOM_WGSL = /* wgsl */ `
fn threefryRound(x: vec4u, first: u32, second: u32) -> vec4u {
  let sum = x.xz + x.yw;
  let bits = vec2u(first, second);
  let mixed = ((x.yw << bits) | (x.yw >> (vec2u(32u) - bits))) ^ sum;
  return vec4u(sum.x, mixed.y, sum.y, mixed.x);
}

fn threefryFour(x: vec4u, a: vec4u, b: vec4u) -> vec4u {
  return threefryRound(threefryRound(threefryRound(threefryRound(x, a.x, a.y), a.z, a.w), b.x, b.y), b.z, b.w);
}

fn randomWords(seed: vec2u, stream: u32, sample: u32, draw: u32) -> vec4u {
  let parity = seed.x ^ seed.y ^ 0x1bd11bdau;
  var x = vec4u(draw + seed.x, sample + seed.y, stream, 0u);
  x = threefryFour(x, vec4u(10, 26, 11, 21), vec4u(13, 27, 23, 5)) + vec4u(seed.y, 0u, 0u, parity + 1u);
  x = threefryFour(x, vec4u(6, 20, 17, 11), vec4u(25, 10, 18, 20)) + vec4u(0u, 0u, parity, seed.x + 2u);
  x = threefryFour(x, vec4u(10, 26, 11, 21), vec4u(13, 27, 23, 5)) + vec4u(0u, parity, seed.x, seed.y + 3u);
  return threefryRound(x, 6u, 20u).xwzy;
}

fn randomUniforms(seed: vec2u, stream: u32, sample: u32, draw: u32) -> vec4f {
  return (vec4f(randomWords(seed, stream, sample, draw) >> vec4u(9u)) + 0.5) / 8388608.0;
}

// The built-in log, sin and cos promise too few digits to follow the CPU, so these are its series.
fn exponentialOf(u: vec2f) -> vec2f {
  let e = (bitcast<vec2i>(u) - bitcast<i32>(0.70710678f)) >> vec2u(23u);
  let m = bitcast<vec2f>(bitcast<vec2i>(u) - e * 8388608);
  let t = (1.0 - m) / (m + 1.0);
  let s = t * t;
  return vec2f(e) * -0.69314718056 + t * (s * (s * (s * (2.0 / 7.0) + 0.4) + 2.0 / 3.0) + 2.0);
}

fn randomNormals(seed: vec2u, stream: u32, sample: u32, draw: u32) -> vec4f {
  let u = randomUniforms(seed, stream, sample, draw);
  let radius = sqrt(2.0 * exponentialOf(u.xz));
  let x = (u.yw - 0.5) * 3.14159265359;
  let s = x * x;
  let cosine = s * (s * (s * (s * 2.3154e-5 - 1.38537e-3) + 4.1663583e-2) - 0.49999905) + 0.99999995;
  let sine = x * (s * (s * (s * (s * 2.590489e-6 - 1.98008984e-4) + 8.33289985e-3) - 0.166666476) + 0.99999998);
  let scaled = 2.0 * radius * sine;
  return vec4f(radius - scaled * sine, scaled * cosine).xzyw;
}
`;
