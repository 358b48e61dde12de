// A chain of UNITS units, and the loop in which both peers release it.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>

constexpr int N = UNITS;
constexpr double DELTA_END = 1.5;
inline double K12, DELTA0, KS[N], KT[N], ALPHA[N];

using State = std::array<double, 2 * N>;  // Y1, V1, Y2, V2, …
using Events = State;                     // zero1, min1, …: where each component changes sign

inline double force(int i, double y, double d) {
  const double q = 1 / (y * y + d * d);
  return 2 * (KS[i] * y * (1 - std::sqrt(q)) + KT[i] * (std::atan(y / d) - ALPHA[i]) * d * q);
}

inline double pull(int i, const double* z) {
  return K12 * ((i > 0 ? z[2 * i] - z[2 * i - 2] : 0) + (i < N - 1 ? z[2 * i] - z[2 * i + 2] : 0));
}

// The diagonal of the Hessian.
inline double stiffness(int i, double y, double d) {
  const double q = 1 / (y * y + d * d), twist = std::atan(y / d) - ALPHA[i];
  return 2 * (KS[i] * (1 - d * d * q * std::sqrt(q)) + KT[i] * d * q * q * (d - 2 * y * twist)) +
         K12 * ((i > 0) + (i < N - 1));
}

struct Release {
  double damping, rate;

  double delta(double t) const { return DELTA0 + rate * t; }
  double end() const { return (DELTA_END - DELTA0) / rate; }

  void slope(const double* z, double* dz, double t) const {
    const double d = delta(t);
    for (int i = 0; i < N; i++) {
      dz[2 * i] = z[2 * i + 1];
      dz[2 * i + 1] = -damping * z[2 * i + 1] - force(i, z[2 * i], d) - pull(i, z);
    }
  }
};

inline State allUp() {
  State z{};
  for (int i = 0; i < N; i++) z[2 * i] = 0.85;
  for (int n = 0; n < 50; n++)
    for (int i = 0; i < N; i++)
      z[2 * i] -= (force(i, z[2 * i], DELTA0) + pull(i, z.data())) / stiffness(i, z[2 * i], DELTA0);
  return z;
}

inline double seconds() {
  timespec t;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

// Reads K12, Δ0, and each unit's ks, kt and α. Then it answers each line DAMPING RATE TOLERANCE
// with the processor time of that release, and its events.
template <class Solve>
int serve(Solve solve) {
  if (std::scanf("%lf %lf", &K12, &DELTA0) != 2) return 2;
  for (int i = 0; i < N; i++)
    if (std::scanf("%lf %lf %lf", KS + i, KT + i, ALPHA + i) != 3) return 2;
  const State start = allUp();
  Release r;
  for (double tolerance; std::scanf("%lf %lf %lf", &r.damping, &r.rate, &tolerance) == 3;) {
    const double began = seconds();
    const Events events = solve(r, start, tolerance);
    std::printf("%.9g", seconds() - began);
    for (double e : events) std::printf(" %.15g", e);
    std::printf("\n");
    std::fflush(stdout);
  }
  return 0;
}
