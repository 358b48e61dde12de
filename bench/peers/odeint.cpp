// Boost.Odeint's dopri5 with dense output, on which events are bisected.
#include <boost/numeric/odeint.hpp>

#include "chain.hpp"

namespace odeint = boost::numeric::odeint;

static Events solve(const Release& r, const State& start, double tolerance) {
  auto stepper = odeint::make_dense_output(tolerance, tolerance, odeint::runge_kutta_dopri5<State>());
  const auto system = [&](const State& z, State& dz, double t) { r.slope(z.data(), dz.data(), t); };
  stepper.initialize(start, 0.0, 0.1);
  Events events{};
  for (int awaited = 2 * N; awaited > 0 && stepper.current_time() < r.end();) {
    const auto [from, to] = stepper.do_step(system);
    for (int unit = 0; unit < N; unit++) {
      double after = from;
      for (int k = 2 * unit; k < 2 * unit + 2; k++) {
        if (events[k] != 0) continue;
        const double sign = k % 2 ? 1 : -1;
        if (sign * stepper.current_state()[k] <= 0) break;
        double beyond = to;
        for (State z; r.rate * (beyond - after) > 1e-10;) {
          const double middle = (after + beyond) / 2;
          stepper.calc_state(middle, z);
          (sign * z[k] > 0 ? beyond : after) = middle;
        }
        events[k] = r.delta(beyond);
        awaited--;
      }
    }
  }
  return events;
}

int main() { return serve(solve); }
