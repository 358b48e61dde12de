// The paper's truss and the sweep that both peers time.
#pragma once
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>

constexpr double K12 = 0.002, KS[2] = {1, 20}, KT[2] = {0.1, 2}, ALPHA[2] = {-0.04, -0.01};
constexpr double DELTA0 = 0.5, DELTA_END = 1.5;
constexpr int RATES = 64;

using State = std::array<double, 4>;   // Y1, Y2, V1, V2
using Events = std::array<double, 4>;  // zero1, zero2, min1, min2: where each component changes sign

inline double force(int i, double y, double d) {
  const double q = 1 / (y * y + d * d);
  return 2 * (KS[i] * y * (1 - std::sqrt(q)) + KT[i] * (std::atan(y / d) - ALPHA[i]) * d * q);
}

inline double stiffness(int i, double y, double d) {
  const double q = 1 / (y * y + d * d), twist = std::atan(y / d) - ALPHA[i];
  return 2 * (KS[i] * (1 - d * d * q * std::sqrt(q)) + KT[i] * d * q * q * (d - 2 * y * twist));
}

struct Release {
  double damping, rate;

  double delta(double t) const { return DELTA0 + rate * t; }
  double end() const { return (DELTA_END - DELTA0) / rate; }

  void slope(const double* z, double* dz, double t) const {
    const double d = delta(t), pull = K12 * (z[0] - z[1]);
    dz[0] = z[2];
    dz[1] = z[3];
    dz[2] = -damping * z[2] - force(0, z[0], d) - pull;
    dz[3] = -damping * z[3] - force(1, z[1], d) + pull;
  }
};

inline State stateA() {
  State z{0.85, 0.85, 0, 0};
  for (int n = 0; n < 50; n++)
    for (int i = 0; i < 2; i++)
      z[i] -= (force(i, z[i], DELTA0) + K12 * (z[i] - z[1 - i])) / (stiffness(i, z[i], DELTA0) + K12);
  return z;
}

// Takes DAMPING SLOWEST_RATE TOLERANCE REPEATS. Prints the best time in seconds,
// then the four events of each release.
template <class Solve>
int sweep(int argc, char** argv, Solve solve) {
  if (argc != 5) return 2;
  const double damping = std::atof(argv[1]), slowest = std::atof(argv[2]), tolerance = std::atof(argv[3]);
  const State start = stateA();
  std::array<Events, RATES> events;
  double best = INFINITY;
  for (int repeat = std::atoi(argv[4]); repeat > 0; repeat--) {
    const auto began = std::chrono::steady_clock::now();
    for (int k = 0; k < RATES; k++)
      events[k] = solve(Release{damping, slowest * std::pow(1000.0, k / (RATES - 1.0))}, start, tolerance);
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  }
  std::printf("%.9g\n", best);
  for (const Events& e : events) std::printf("%.15g %.15g %.15g %.15g\n", e[0], e[1], e[2], e[3]);
  return 0;
}
