// Boost.Odeint's dopri5 with dense output, on which events are bisected.
#include <boost/numeric/odeint.hpp>

#include "truss.hpp"

namespace odeint = boost::numeric::odeint;

static Events solve(const Release& r, const State& start, double tolerance) {
  auto stepper = odeint::make_dense_output(tolerance, tolerance, odeint::runge_kutta_dopri5<State>());
  const auto system = [&](const State& z, State& dz, double t) { r.slope(z.data(), dz.data(), t); };
  stepper.initialize(start, 0.0, 0.1);
  Events events{};
  while ((events[2] == 0 || events[3] == 0) && stepper.current_time() < r.end()) {
    const auto [from, to] = stepper.do_step(system);
    for (int unit = 0; unit < 2; unit++) {
      double after = from;
      for (int k = unit; k < 4; k += 2) {
        if (events[k] != 0) continue;
        const double sign = k < 2 ? -1 : 1;
        if (sign * stepper.current_state()[k] <= 0) break;
        double beyond = to;
        for (State z; r.rate * (beyond - after) > 1e-10;) {
          const double middle = (after + beyond) / 2;
          stepper.calc_state(middle, z);
          (sign * z[k] > 0 ? beyond : after) = middle;
        }
        events[k] = r.delta(beyond);
      }
    }
  }
  return events;
}

int main(int argc, char** argv) { return sweep(argc, argv, solve); }
