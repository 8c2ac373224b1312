/*
 * The free induction decay of a nitroxide in free diffusion, by the quaternion kernel of md-epr, one path at a time.
 * Arguments: samples, steps, then per step the three R·Δt, (g − g_iso)·μ_B·B·Δt/ħ and A·Δt, and −γ_n·B·Δt; last the
 * rule of src/timing.ts. REAL is float or double.
 */
#define _GNU_SOURCE
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef REAL real;
typedef struct { real w, x, y, z; } quaternion;
typedef struct { int samples, steps; real noise[3], g[3][3], a[3][3], zeeman; } problem;

static inline uint32_t rotated(uint32_t word, int bits) { return word << bits | word >> (32 - bits); }

/* Threefry-4x32 with 13 rounds, for the seed 1. */
static inline void uniforms(float u[4], uint32_t stream, uint32_t sample, uint32_t draw) {
  static const int bits[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5}, {6, 20}, {17, 11}, {25, 10}, {18, 20}};
  static const uint32_t key[5] = {1, 0, 0, 0, 1 ^ 0x1bd11bda};
  uint32_t x[4] = {draw + key[0], sample, stream, 0};
#pragma GCC unroll 13
  for (int round = 0; round < 13; round++) {
    int first = round % 2 ? 3 : 1, second = 4 - first;
    x[0] += x[first], x[first] = rotated(x[first], bits[round % 8][0]) ^ x[0];
    x[2] += x[second], x[second] = rotated(x[second], bits[round % 8][1]) ^ x[2];
    if (round % 4 != 3) continue;
    for (int i = 0; i < 4; i++) x[i] += key[(round / 4 + 1 + i) % 5];
    x[3] += round / 4 + 1;
  }
  for (int i = 0; i < 4; i++) u[i] = ((x[i] >> 9) + 0.5f) / 8388608;
}

static inline void normals(float n[4], uint32_t sample, uint32_t draw) {
  float u[4], sine, cosine;
  uniforms(u, 0, sample, draw);
  for (int i = 0; i < 4; i += 2) {
    float radius = sqrtf(-2 * logf(u[i]));
    sincosf(2 * (float)M_PI * (u[i + 1] - 0.5f), &sine, &cosine);
    n[i] = radius * cosine, n[i + 1] = radius * sine;
  }
}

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

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **words) {
  if (count != 16) return 2;
  problem p = {.samples = atoi(words[1]), .steps = atoi(words[2]), .zeeman = atof(words[12])};
  for (int i = 0; i < 3; i++)
    p.noise[i] = sqrt(atof(words[3 + i]) / 2), p.g[i][i] = atof(words[6 + i]), p.a[i][i] = atof(words[9 + i]);
  int points = p.steps + 1;
  double *sums = malloc(2 * points * sizeof *sums), best = INFINITY, spent = 0;
  for (int calls = 0; spent < atof(words[13]) || (calls < atoi(words[14]) && spent < atof(words[15])); calls++) {
    double start = now();
    memset(sums, 0, 2 * points * sizeof *sums);
    for (int sample = 0; sample < p.samples; sample++) add_path(&p, sample, sums, sums + points);
    double elapsed = now() - start;
    best = fmin(best, elapsed), spent += elapsed;
  }
  printf("{\"seconds\": %.9g, \"values\": [", best);
  for (int i = 0; i < 2 * points; i++) printf("%s%.9g", i ? ", " : "", sums[i] / p.samples);
  puts("]}");
  return 0;
}
