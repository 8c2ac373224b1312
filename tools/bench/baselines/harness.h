/* What the C baselines share: our random numbers, and the rule of repetition of src/timing.ts. */
#define _GNU_SOURCE
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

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

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* Times compute(problem, values) and prints the measurement. `rule` is the last three arguments of the program. */
static int serve(void (*compute)(const void *, double *), const void *problem, int count, char **rule) {
  double *values = malloc(count * sizeof *values), best = INFINITY, spent = 0;
  for (int calls = 0; spent < atof(rule[0]) || (calls < atoi(rule[1]) && spent < atof(rule[2])); calls++) {
    double start = now();
    memset(values, 0, count * sizeof *values);
    compute(problem, values);
    double elapsed = now() - start;
    best = fmin(best, elapsed), spent += elapsed;
  }
  printf("{\"seconds\": %.9g, \"values\": [", best);
  for (int i = 0; i < count; i++) printf("%s%.17g", i ? ", " : "", values[i]);
  puts("]}");
  free(values);
  return 0;
}
