/* The same iteration in plain C: L-BFGS with 10 pairs on rotations, for the periodic square lattice of the paper. */
#include "../harness.h"

enum { PAIRS = 10 };
static const double J = 10, D = -5, H = -2, LIMIT = 0.3;

typedef struct {
  int side, iterations;
} Problem;

static double dot(const double *a, const double *b, int n) {
  double sum = 0;
  for (int i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}

/* q += c·a, and b·q in the same pass. */
static double add_and_dot(double *restrict q, double c, const double *a, const double *b, int n) {
  double sum = 0;
  for (int i = 0; i < n; i++) sum += b[i] * (q[i] += c * a[i]);
  return sum;
}

static inline double site(const double *restrict e, double *restrict t, int n, int i, int east, int west, int north, int south) {
  const double *x = e, *y = e + n, *z = e + 2 * n;
  double gx = -J * (x[east] + x[west] + x[north] + x[south]) - D * (z[north] - z[south]);
  double gy = -J * (y[east] + y[west] + y[north] + y[south]) + D * (z[east] - z[west]);
  double gz = -J * (z[east] + z[west] + z[north] + z[south]) + D * (x[north] - x[south] - y[east] + y[west]) + H;
  t[i] = y[i] * gz - z[i] * gy, t[i + n] = z[i] * gx - x[i] * gz, t[i + 2 * n] = x[i] * gy - y[i] * gx;
  return (x[i] * gx + y[i] * gy + z[i] * (gz + H)) / 2;
}

static double evaluate(const double *restrict e, double *restrict t, int side) {
  int n = side * side;
  double energy = 0;
  for (int row = 0; row < n; row += side) {
    int up = (row + side) % n - row, down = (row + n - side) % n - row, last = row + side - 1;
    energy += site(e, t, n, row, row + 1, last, row + up, row + down) + site(e, t, n, last, row, last - 1, last + up, last + down);
#pragma GCC ivdep
    for (int i = row + 1; i < last; i++) energy += site(e, t, n, i, i + 1, i - 1, i + up, i + down);
  }
  return energy;
}

static void rotate(double *restrict to, const double *e, const double *p, double step, int n) {
#pragma GCC ivdep
  for (int x = 0; x < n; x++) {
    int y = x + n, z = y + n;
    double u = step * p[x], v = step * p[y], w = step * p[z], s = u * u + v * v + w * w;
    double a = 1 + s * (-1. / 6 + s * (1. / 120 + s * (-1. / 5040 + s * (1. / 362880 - s / 39916800))));
    double b = .5 + s * (-1. / 24 + s * (1. / 720 + s * (-1. / 40320 + s / 3628800)));
    double cx = v * e[z] - w * e[y], cy = w * e[x] - u * e[z], cz = u * e[y] - v * e[x];
    to[x] = e[x] + a * cx + b * (v * cz - w * cy), to[y] = e[y] + a * cy + b * (w * cx - u * cz), to[z] = e[z] + a * cz + b * (u * cy - v * cx);
  }
}

static void quench(const void *given, double *values) {
  const Problem *problem = given;
  int n = problem->side * problem->side, all = 3 * n, used = 0, newest = 0;
  double *memory = malloc((5 + 2 * PAIRS) * all * sizeof(double)), *e = memory, *t = e + all, *f = t + all, *u = f + all, *p = u + all, *pairs = p + all;
  double sy[PAIRS], alpha[PAIRS], gamma = 0, *held;
  for (int i = 0; i < n; i++) {
    float r[4];
    uniforms(r, 0, i, 0);
    double z = 2. * r[0] - 1, phi = 2 * M_PI * r[1];
    e[i] = sqrt(1 - z * z) * cos(phi), e[i + n] = sqrt(1 - z * z) * sin(phi), e[i + 2 * n] = z;
  }
#define SLOT(age) ((newest + PAIRS - (age)) % PAIRS)
#define S(age) (pairs + 2 * SLOT(age) * all)
#define Y(age) (S(age) + all)
  double energy = values[0] = evaluate(e, t, problem->side);
  for (int iteration = 0; iteration < problem->iterations; iteration++) {
    for (int i = 0; i < all; i++) p[i] = -t[i];
    double sum = dot(used ? S(0) : t, p, all), largest = 0;
    for (int k = 0; k < used; k++) alpha[k] = sum / sy[SLOT(k)], sum = add_and_dot(p, -alpha[k], Y(k), k + 1 < used ? S(k + 1) : Y(k), all);
    /* p is kept divided by gamma. */
    for (int k = used - 1; k >= 0; k--) sum = add_and_dot(p, alpha[k] / gamma - sum / sy[SLOT(k)], S(k), k ? Y(k - 1) : t, all);
    for (int i = 0; i < n; i++) largest = fmax(largest, p[i] * p[i] + p[i + n] * p[i + n] + p[i + 2 * n] * p[i + 2 * n]);
    double step = used ? fmin(gamma, LIMIT / sqrt(largest)) : 0.1 / sqrt(largest), next;
    for (;; step /= 2) {
      rotate(f, e, p, step, n);
      if ((next = evaluate(f, u, problem->side)) <= energy + 1e-4 * step * sum) break;
    }
    newest = (newest + 1) % PAIRS, used += used < PAIRS;
    double *s = S(0), *y = Y(0), curvature = 0, square = 0;
    for (int i = 0; i < all; i++) s[i] = step * p[i], y[i] = u[i] - t[i], curvature += s[i] * y[i], square += y[i] * y[i];
    sy[newest] = curvature, gamma = curvature / square, used *= curvature > 0;
    energy = next, held = e, e = f, f = held, held = t, t = u, u = held;
  }
  values[1] = energy;
  free(memory);
}

int main(int count, char **arguments) {
  Problem problem = {atoi(arguments[1]), atoi(arguments[2])};
  return serve(quench, &problem, 2, arguments + count - 3);
}
