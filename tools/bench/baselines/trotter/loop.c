/*
 * A state vector with one sweep for each site and rotation, and diagonal factors from tables of the state's size.
 * WORK is ising, dipolar or stream. The arguments are the sites, the steps and their length.
 */
#include "../harness.h"

typedef struct { REAL *re, *im; } Vector;
typedef struct { int sites, steps; double step; } Problem;

static Vector zeros(long size) { return (Vector){calloc(size, sizeof(REAL)), calloc(size, sizeof(REAL))}; }
static void release(Vector v) { free(v.re), free(v.im); }

/* [[c, -s], [s, c]] about y, or [[c, is], [is, c]] about x. Inlined, so that the short strides are constants. */
static inline __attribute__((always_inline)) void pass(Vector v, long size, long stride, int aboutX, REAL c, REAL s) {
  REAL *restrict re = v.re, *restrict im = v.im;
  for (long base = 0; base < size; base += 2 * stride)
#pragma GCC ivdep
    for (long k = base; k < base + stride; k++) {
      REAL a = re[k], ai = im[k], b = re[k + stride], bi = im[k + stride];
      re[k] = aboutX ? c * a - s * bi : c * a - s * b;
      im[k] = aboutX ? c * ai + s * b : c * ai - s * bi;
      re[k + stride] = aboutX ? c * b - s * ai : c * b + s * a;
      im[k + stride] = aboutX ? c * bi + s * a : c * bi + s * ai;
    }
}

static inline __attribute__((always_inline)) void rotate(Vector v, int sites, int aboutX, double angle) {
  long size = 1L << sites;
  REAL c = cos(angle), s = sin(angle);
  pass(v, size, 1, aboutX, c, s), pass(v, size, 2, aboutX, c, s), pass(v, size, 4, aboutX, c, s);
  for (int site = 3; site < sites; site++) pass(v, size, 1L << site, aboutX, c, s);
}

static void multiply(Vector v, Vector by, long size) {
#pragma GCC ivdep
  for (long k = 0; k < size; k++) {
    REAL re = v.re[k] * by.re[k] - v.im[k] * by.im[k];
    v.im[k] = v.re[k] * by.im[k] + v.im[k] * by.re[k], v.re[k] = re;
  }
}

/* The ring with J_z = -1 and h_x = -1, at order 2. The outer halves of H_z do not change the return probability. */
static void ising(const void *given, double *values) {
  const Problem *p = given;
  long size = 1L << p->sites;
  Vector state = zeros(size), phases = zeros(size);
  REAL cosines[64], sines[64];
  for (int walls = 0; walls <= p->sites; walls++) {
    double angle = p->step * (p->sites - 2 * walls) / 4;
    cosines[walls] = cos(angle), sines[walls] = sin(angle);
  }
  for (long k = 0; k < size; k++) {
    int walls = __builtin_popcountl(k ^ (k >> 1 | (k & 1) << (p->sites - 1)));
    phases.re[k] = cosines[walls], phases.im[k] = sines[walls];
  }
  state.re[0] = 1;
  for (int step = 0; step < p->steps; step++) rotate(state, p->sites, 1, p->step / 2), multiply(state, phases, size);
  values[0] = pow(state.re[0], 2) + pow(state.im[0], 2);
  release(state), release(phases);
}

static void totalX(Vector to, Vector from, int sites) {
  long size = 1L << sites;
  memset(to.re, 0, size * sizeof(REAL)), memset(to.im, 0, size * sizeof(REAL));
  for (long stride = 1; stride < size; stride *= 2)
    for (long k = 0; k < size; k++) to.re[k] += from.re[k ^ stride] / 2, to.im[k] += from.im[k ^ stride] / 2;
}

/* J = [1, 1, -2]/r^3 by the formula of Blanes and Moan, one step for each output, from our random phases. */
static void dipolar(const void *given, double *values) {
  static const double half[6] = {0.0792036964311957,  0.1303114101821663, 0.2228614958676077,
                                 -0.3667132690474257, 0.3246481886897062, 0.1096884778767498};
  const Problem *p = given;
  int sites = p->sites;
  long size = 1L << sites;
  double *energy = calloc(size, sizeof *energy);
  for (int r = 1; r < sites; r++)
    for (long k = 0; k < size; k++)
      energy[k] += (sites - r - 2 * __builtin_popcountl((k ^ k >> r) & ((size >> r) - 1))) / (4.0 * r * r * r);
  /* Those of H_y for each share, and of H_z or H_x between two shares. */
  Vector tables[13], states[2] = {zeros(size), zeros(size)}, image = zeros(size);
  for (int t = 0; t < 13; t++) {
    int k = t - 6;
    double share = t < 6 ? half[t] : (k % 2 ? 1 : -2) * ((k ? half[k - 1] : 0) + half[k < 6 ? k : 5]);
    tables[t] = zeros(size);
    for (long i = 0; i < size; i++)
      tables[t].re[i] = cos(share * p->step * energy[i]), tables[t].im[i] = -sin(share * p->step * energy[i]);
  }
  float u[4];
  for (long k = 0; k < size; k++) {
    if (k % 4 == 0) uniforms(u, 0, 0, k / 4);
    states[0].re[k] = cos(2 * M_PI * u[k % 4]) / sqrt(size), states[0].im[k] = sin(2 * M_PI * u[k % 4]) / sqrt(size);
  }
  totalX(states[1], states[0], sites);
  for (int step = 0; step <= p->steps; step++) {
    totalX(image, states[1], sites);
    for (long k = 0; k < size; k++) values[step] += states[0].re[k] * image.re[k] + states[0].im[k] * image.im[k];
    for (int s = 0; s < 2 && step < p->steps; s++) {
      Vector v = states[s];
      multiply(v, tables[6], size);
      /* From the frame of z to that of y is a quarter turn about x, and from there to that of x one about y. */
      for (int k = 0; k < 12; k++) {
        if (k % 2) rotate(v, sites, 0, M_PI / 4);
        else rotate(v, sites, 1, -M_PI / 4);
        multiply(v, tables[k < 6 ? k : 11 - k], size);
        if (k % 2) rotate(v, sites, 1, M_PI / 4);
        else rotate(v, sites, 0, -M_PI / 4);
        multiply(v, tables[6 + (k < 6 ? k + 1 : 11 - k)], size);
      }
    }
  }
  for (int t = 0; t < 13; t++) release(tables[t]);
  release(states[0]), release(states[1]), release(image), free(energy);
}

/* Reads and writes the state with next to no arithmetic. */
static void stream(const void *given, double *values) {
  const Problem *p = given;
  long size = 2L << p->sites;
  static REAL *numbers;
  if (!numbers) numbers = calloc(size, sizeof(REAL));
  for (int sweep = 0; sweep < p->steps; sweep++) {
    for (long k = 0; k < size; k++) numbers[k] += 1;
    __asm__ volatile("" ::: "memory");
  }
  values[0] = numbers[0];
}

int main(int count, char **args) {
  Problem problem = {atoi(args[1]), atoi(args[2]), atof(args[3])};
  return serve(WORK, &problem, WORK == dipolar ? problem.steps + 1 : 1, args + count - 3);
}
