/*
 * The recipe of Begg, Green and Bhaseen (2021) for H = −Σ S_z·S_z − Γ·Σ S_x on a periodic lattice, from all spins down:
 * Heun steps of 0.01 in two patches, a dense B, a self-consistent Weiss field, and one bra for each ket.
 * Arguments: the two lengths, Γ, trajectories, outputs (0.1 apart), and the rule of src/timing.ts.
 * Values: ⟨S_x⟩ at each output, and then its standard errors.
 */
#include "../harness.h"
#include <complex.h>

enum { MOST_SITES = 128, MOST_OUTPUTS = 32, STRIDE = 10, ITERATIONS = 4, FIELD_SAMPLES = 1000 };
static const double STEP = 0.01;

typedef double complex number;
typedef struct {
  int sites, neighbours, samples, outputs;
  double gamma, re[MOST_SITES][MOST_SITES], im[MOST_SITES][MOST_SITES];
} problem;
/* A spinor is (ξ, 1) in patch +1 and (1, ξ) in patch −1. Its factor goes into the weight. */
typedef struct { number xi[MOST_SITES], log_weight; double patch[MOST_SITES]; } trajectory;

static double squared(number z) { return creal(z) * creal(z) + cimag(z) * cimag(z); }

static void start(trajectory *t) {
  for (int j = 0; j < MOST_SITES; j++) t->xi[j] = 0, t->patch[j] = 1;
  t->log_weight = 0;
}

static void advance(const problem *restrict p, trajectory *restrict t, int sample, int step, double m) {
  float g[MOST_SITES];
  double re[MOST_SITES] = {0}, im[MOST_SITES] = {0}, mean_field = -p->neighbours * m;
  for (int k = 0; k < p->sites; k += 4) normals(g + k, sample, (step * MOST_SITES + k) / 4);
  for (int k = 0; k < p->sites; k++)
    for (int j = 0; j < p->sites; j++) re[j] += p->re[k][j] * g[k], im[j] += p->im[k][j] * g[k];
  number flip = I * STEP * p->gamma / 2, sum = I * STEP * p->sites * m * mean_field / 2;
  for (int j = 0; j < p->sites; j++) {
    number noise = CMPLX(re[j], im[j]), z = t->patch[j] * (noise - I * STEP * mean_field), xi = t->xi[j];
    number slope = z * xi + flip * (1 - xi * xi), guess = xi + slope;
    sum += (flip * (xi + guess) - z) / 2 - m * noise;
    xi += (slope + z * guess + flip * (1 - guess * guess)) / 2;
    if (squared(xi) > 4) sum += clog(xi), xi = 1 / xi, t->patch[j] = -t->patch[j];
    t->xi[j] = xi;
  }
  t->log_weight += sum;
}

static int find_field(const problem *p, double *m) {
  int steps = STRIDE * (p->outputs - 1), sample = 0;
  trajectory t;
  for (int iteration = 0; iteration < ITERATIONS; iteration++) {
    double next[STRIDE * MOST_OUTPUTS] = {-0.5};
    for (int n = 0; n < FIELD_SAMPLES; n++, sample++) {
      start(&t);
      for (int step = 0; step < steps; step++) {
        advance(p, &t, sample, step, (m[step] + m[step + 1]) / 2);
        double sum = 0;
        for (int j = 0; j < p->sites; j++) sum += t.patch[j] * (0.5 - 1 / (1 + squared(t.xi[j])));
        next[step + 1] += sum / (p->sites * FIELD_SAMPLES);
      }
    }
    memcpy(m, next, sizeof next);
  }
  return sample;
}

/* Adds the norm w, the spin x, and w², w·x and x². */
static void measure(const problem *p, const trajectory *bra, const trajectory *ket, double sums[5]) {
  number weight = cexp(conj(bra->log_weight) + ket->log_weight), spin = 0;
  for (int j = 0; j < p->sites; j++) {
    number sum = conj(bra->xi[j]) + ket->xi[j], product = 1 + conj(bra->xi[j]) * ket->xi[j];
    int same = bra->patch[j] == ket->patch[j];
    weight *= same ? product : sum, spin += same ? sum / product : product / sum;
  }
  double w = creal(weight), x = creal(weight * spin) / (2 * p->sites);
  sums[0] += w, sums[1] += x, sums[2] += w * w, sums[3] += w * x, sums[4] += x * x;
}

static void compute(const void *given, double *values) {
  const problem *p = given;
  double m[STRIDE * MOST_OUTPUTS] = {0}, sums[MOST_OUTPUTS][5] = {{0}};
  int first = find_field(p, m);
  trajectory pair[2];
  for (int sample = first; sample < first + p->samples; sample += 2) {
    start(pair), start(pair + 1);
    for (int step = 0; step < STRIDE * (p->outputs - 1); step++) {
      for (int k = 0; k < 2; k++) advance(p, pair + k, sample + k, step, (m[step] + m[step + 1]) / 2);
      if ((step + 1) % STRIDE == 0) measure(p, pair, pair + 1, sums[(step + 1) / STRIDE]);
    }
  }
  for (int output = 1; output < p->outputs; output++) {
    const double *s = sums[output], mean = values[output] = s[1] / s[0];
    values[p->outputs + output] = sqrt(s[4] - 2 * mean * s[3] + mean * mean * s[2]) / fabs(s[0]);
  }
}

int main(int count, char **words) {
  if (count != 9) return 2;
  static problem p;
  int columns = atoi(words[1]), rows = atoi(words[2]);
  p.sites = columns * rows, p.neighbours = rows > 1 ? 4 : 2;
  p.gamma = atof(words[3]), p.samples = atoi(words[4]), p.outputs = atoi(words[5]);
  if (p.sites > MOST_SITES || p.outputs > MOST_OUTPUTS) return 2;
  /* The Hartley functions cos + sin are real eigenvectors of the couplings, so B = V·√(−i·λ·Δt). */
  for (int k = 0; k < p.sites; k++) {
    double kx = 2 * M_PI * (k % columns) / columns, ky = 2 * M_PI * (k / columns) / rows;
    number root = csqrt(2 * I * STEP * (cos(kx) + (rows > 1 ? cos(ky) : 0)) / p.sites);
    for (int j = 0; j < p.sites; j++) {
      double phase = kx * (j % columns) + ky * (j / columns);
      p.re[k][j] = creal(root) * (cos(phase) + sin(phase)), p.im[k][j] = cimag(root) * (cos(phase) + sin(phase));
    }
  }
  return serve(compute, &p, 2 * p.outputs, words + 6);
}
