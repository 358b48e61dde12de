// The loop in which both peers release a model of UNITS units and COORDINATES coordinates.
// MODEL names the model's header, which gives
//
//   EVENTS, DELTA0, DELTA_END   how many snap points each unit has, and the range of the control
//   LOWER, UPPER                the band of the Jacobian
//   read(start)                 takes its parameters from the input, and finds the start
//   slope, jacobian             the equations of motion
//   until(unit, event, z)       a function that is positive until that event
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>

constexpr int N = UNITS, SIZE = 2 * COORDINATES;
using State = std::array<double, SIZE>;  // each coordinate and then its velocity

#include MODEL

using Events = std::array<double, EVENTS * N>;  // the control at each, or 0 if it never came

struct Release {
  double damping, rate;

  double delta(double t) const { return DELTA0 + rate * t; }
  double end() const { return (DELTA_END - DELTA0) / rate; }
};

inline double seconds() {
  timespec t;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

// Reads the model. Then it answers each line DAMPING RATE TOLERANCE with the processor time of that
// release, and its events.
template <class Solve>
int serve(Solve solve) {
  State start{};
  if (!read(start)) return 2;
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
