/*
 * The mean of m_z of a uniaxial macrospin under a spin torque along its axis, by stochastic Heun steps, one path at a
 * time. Arguments: samples, steps, records, α, Δ, and the angles γ′B_K·Δt and γ′a·p_z·Δt; last the rule of
 * src/timing.ts. REAL is float or double.
 */
#include "../harness.h"

typedef REAL real;
typedef struct { real x, y, z; } vector;
typedef struct { int samples, steps, records; real damping, stability, anisotropy, torque, noise; } problem;

static inline vector cross(vector a, vector b) {
  return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* m + Ω×m */
static inline vector euler(const problem *restrict p, vector m, vector b) {
  b.z += p->anisotropy * m.z;
  vector pull = cross(m, (vector){p->damping * b.x, p->damping * b.y, p->damping * b.z + p->torque});
  vector turn = cross((vector){b.x + pull.x, b.y + pull.y, b.z - p->damping * p->torque + pull.z}, m);
  return (vector){m.x + turn.x, m.y + turn.y, m.z + turn.z};
}

/* The Boltzmann distribution in the upper well, by rejection from exp(Δ(z − 1)). */
static vector start(const problem *p, int sample) {
  for (uint32_t draw = 0;; draw++) {
    float u[4];
    uniforms(u, 1, sample, draw);
    double z = 1 + log(u[0]) / p->stability;
    if (z > 0 && u[1] < exp(p->stability * z * (z - 1))) return (vector){sqrt(1 - z * z), 0, z};
  }
}

static void add_path(const problem *restrict p, int sample, double *restrict sums) {
  float n[12];
  vector m = start(p, sample);
  for (int record = 0, step = 0; record < p->records; record++) {
    for (int end = step + p->steps / p->records; step < end; step++) {
      if (step % 4 == 0)
        for (int i = 0; i < 3; i++) normals(n + 4 * i, sample, 3 * (step / 4) + i);
      const float *noise = n + 3 * (step % 4);
      vector b = {p->noise * noise[0], p->noise * noise[1], p->noise * noise[2]};
      vector next = euler(p, euler(p, m, b), b), sum = {m.x + next.x, m.y + next.y, m.z + next.z};
      real square = sum.x * sum.x + sum.y * sum.y + sum.z * sum.z;
      real scale = 1 / (sizeof(real) == 4 ? sqrtf(square) : (real)sqrt(square));
      m = (vector){scale * sum.x, scale * sum.y, scale * sum.z};
    }
    sums[record] += m.z / p->samples;
  }
}

static void compute(const void *given, double *sums) {
  const problem *p = given;
  for (int sample = 0; sample < p->samples; sample++) add_path(p, sample, sums);
}

int main(int count, char **words) {
  if (count != 11) return 2;
  problem p = {atoi(words[1]), atoi(words[2]), atoi(words[3]), atof(words[4]), atof(words[5]), atof(words[6]), atof(words[7])};
  p.noise = sqrt(p.damping * p.anisotropy / (p.stability * (1 + p.damping * p.damping)));
  return serve(compute, &p, p.records, words + 8);
}
