/*
 * The free induction decay of a nitroxide in free diffusion, by the quaternion kernel of md-epr, one path at a time.
 * Arguments: samples, steps, then per step the three R·Δt, (g − g_iso)·μ_B·B·Δt/ħ and A·Δt, and −γ_n·B·Δt; last the
 * rule of src/timing.ts. REAL is float or double.
 */
#include "../harness.h"

typedef REAL real;
typedef struct { real w, x, y, z; } quaternion;
typedef struct { int samples, steps; real noise[3], g[3][3], a[3][3], zeeman; } problem;

static inline quaternion product(quaternion a, quaternion b) {
  return (quaternion){a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z, a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
                      a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z, a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x};
}

static inline real cosine(real s) {
  real top = sizeof(real) == 4 ? (real)(-1. / 720) : s * (real)(1. / 40320) - (real)(1. / 720);
  return 1 + s * (s * ((real)(1. / 24) + s * top) - (real)0.5);
}

static inline real sinc(real s) {
  real top = sizeof(real) == 4 ? (real)(-1. / 5040) : s * (real)(1. / 362880) - (real)(1. / 5040);
  return 1 + s * (s * ((real)(1. / 120) + s * top) - (real)(1. / 6));
}

static inline quaternion exponential(real x, real y, real z) {
  real square = x * x + y * y + z * z, factor = sinc(square);
  return (quaternion){cosine(square), factor * x, factor * y, factor * z};
}

static inline quaternion normalised(quaternion q) {
  real factor = (real)1.5 - (q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z) / 2;
  return (quaternion){factor * q.w, factor * q.x, factor * q.y, factor * q.z};
}

static inline real form(const real u[3], const real t[3][3], const real v[3]) {
  real sum = 0;
  for (int j = 0; j < 3; j++) sum += (u[0] * t[0][j] + u[1] * t[1][j] + u[2] * t[2][j]) * v[j];
  return sum;
}

static void add_path(const problem *restrict p, int sample, double *restrict re, double *restrict im) {
  float n[12];
  normals(n, sample, UINT32_MAX);
  real norm = sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2] + n[3] * n[3]), c = 1, s = 0;
  quaternion q = {n[0] / norm, n[1] / norm, n[2] / norm, n[3] / norm}, r = {1, 0, 0, 0};
  re[0] += 1;
  for (int step = 0; step < p->steps; step++) {
    if (step % 4 == 0)
      for (int i = 0; i < 3; i++) normals(n + 4 * i, sample, 3 * (step / 4) + i);
    if (step % 8 == 0) q = normalised(q), r = normalised(r);
    real x[3] = {1 - 2 * (q.y * q.y + q.z * q.z), 2 * (q.x * q.y - q.w * q.z), 2 * (q.x * q.z + q.w * q.y)};
    real y[3] = {2 * (q.x * q.y + q.w * q.z), 1 - 2 * (q.x * q.x + q.z * q.z), 2 * (q.y * q.z - q.w * q.x)};
    real z[3] = {2 * (q.x * q.z - q.w * q.y), 2 * (q.y * q.z + q.w * q.x), 1 - 2 * (q.x * q.x + q.y * q.y)};
    real ax = form(z, p->a, x) / 4, ay = form(z, p->a, y) / 4, az = form(z, p->a, z) / 4, delta = form(z, p->g, z);
    r = product(product(exponential(ax, ay, az + p->zeeman / 2), r), exponential(ax, ay, az - p->zeeman / 2));
    real dc = cosine(delta * delta), ds = delta * sinc(delta * delta), next = c * dc + s * ds;
    s = s * dc - c * ds, c = next;
    real trace = (4 * r.w * r.w - 1) * (real)(1. / 3);
    re[step + 1] += trace * c, im[step + 1] += trace * s;
    const float *noise = n + 3 * (step % 4);
    q = product(q, exponential(p->noise[0] * noise[0], p->noise[1] * noise[1], p->noise[2] * noise[2]));
  }
}

static void compute(const void *given, double *values) {
  const problem *p = given;
  int points = p->steps + 1;
  for (int sample = 0; sample < p->samples; sample++) add_path(p, sample, values, values + points);
  for (int i = 0; i < 2 * points; i++) values[i] /= p->samples;
}

int main(int count, char **words) {
  if (count != 16) return 2;
  problem p = {.samples = atoi(words[1]), .steps = atoi(words[2]), .zeeman = atof(words[12])};
  for (int i = 0; i < 3; i++)
    p.noise[i] = sqrt(atof(words[3 + i]) / 2), p.g[i][i] = atof(words[6 + i]), p.a[i][i] = atof(words[9 + i]);
  return serve(compute, &p, 2 * (p.steps + 1), words + 13);
}
