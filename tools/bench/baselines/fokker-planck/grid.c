/*
 * The error rate of an octupole in a field along y, by the grid scheme of Qian and Rakheja (2026) without the FFT.
 * Arguments: rows, columns, steps, the step, α, γ′, H_J, kT/MV, and a and b of U/M = a·cos 2φ + b·sin φ; last the rule
 * of src/timing.ts.
 */
#include "../harness.h"

typedef struct { int rows, columns, steps; double step, damping, gyro, stiffness, thermal, a, b; } problem;

static double force(const problem *p, double angle) { return -2 * p->a * sin(2 * angle) + p->b * cos(angle); }

static void compute(const void *given, double *survival) {
  const problem *p = given;
  int rows = p->rows, columns = p->columns;
  double step = p->step, sigma = sqrt(p->thermal / p->stiffness), width = 2 * M_PI / columns, peak = 0;
  for (int i = 0; i < columns; i++) peak = fmax(peak, fabs(force(p, i * width)));
  double edge = 5 * sigma + peak / (p->damping * p->stiffness), height = 2 * edge / rows;
  double diffusion = p->damping * p->gyro * p->thermal * step, across = diffusion / (width * width), up = diffusion / (height * height);
  double angular[columns + 1], vertical[columns], fluxes[columns + 1], below[columns], pivots[rows];
  double(*restrict density)[columns + 4] = calloc(rows + 1, sizeof *density);
  double(*restrict change)[columns] = calloc(rows + 2, sizeof *change);
  for (int i = 0; i <= columns; i++) angular[i] = -p->damping * p->gyro * force(p, i * width) * step / (12 * width);
  for (int i = 0; i < columns; i++) vertical[i] = -p->gyro * force(p, (i + 0.5) * width) * step / (2 * height);
  for (int j = 0; j < rows; j++) {
    pivots[j] = 1 / (1 + up * ((j + 1 < rows) + (j > 0 ? 1 - up * pivots[j - 1] : 0)));
    double x = ((j + 0.5) * height - edge) / sigma;
    /* The background keeps denormal numbers away. */
    for (int i = 0; i < columns; i++)
      density[j][i + 2] = 1e-40 + (2 * i < columns) * exp(-p->a * (1 + cos((2 * i + 1) * width)) / p->thermal - x * x / 2);
  }

  for (int n = 0; n < p->steps; n++) {
    memset(below, 0, sizeof below);
    for (int j = 0; j < rows; j++) {
      double *row = density[j] + 2, *above = density[j + 1] + 2, open = j + 1 < rows, rate = p->gyro * p->stiffness * step;
      double speed = rate * ((j + 0.5) * height - edge) / (12 * width);
      double drift = -p->damping * rate * ((j + 1) * height - edge) / (2 * height);
      row[-2] = row[columns - 2], row[-1] = row[columns - 1], row[columns] = row[0], row[columns + 1] = row[1];
      for (int i = 0; i <= columns; i++) {
        double u = speed + angular[i], rise = row[i] - row[i - 1];
        fluxes[i] = u * (7 * (row[i - 1] + row[i]) - row[i - 2] - row[i + 1]) + fabs(u) * (row[i + 1] - row[i - 2] - 3 * rise) - across * rise;
      }
      for (int i = 0; i < columns; i++) {
        double flux = open * ((drift + vertical[i]) * (row[i] + above[i]) - up * (above[i] - row[i]));
        change[j + 1][i] = pivots[j] * (up * change[j][i] + fluxes[i] - fluxes[i + 1] + below[i] - flux);
        below[i] = flux;
      }
    }
    for (int j = rows - 1; j >= 0; j--)
      for (int i = 0; i < columns; i++) density[j][i + 2] += change[j + 1][i] += up * pivots[j] * change[j + 2][i];
  }

  double halves[2] = {0, 0};
  for (int j = 0; j < rows; j++)
    for (int i = 0; i < columns; i++) halves[2 * i >= columns] += density[j][i + 2];
  free(density), free(change);
  *survival = halves[0] / (halves[0] + halves[1]);
}

int main(int count, char **words) {
  if (count != 14) return 2;
  problem p = {atoi(words[1]), atoi(words[2]), atoi(words[3]), atof(words[4]), atof(words[5]),
               atof(words[6]), atof(words[7]), atof(words[8]), atof(words[9]), atof(words[10])};
  return serve(compute, &p, 1, words + 11);
}
