// Boost.Odeint's dopri5 with dense output, on which events are bisected.
#include <boost/numeric/odeint.hpp>

#include "serve.hpp"

namespace odeint = boost::numeric::odeint;

static Events solve(const Release& r, const State& start, double tolerance) {
  auto stepper = odeint::make_dense_output(tolerance, tolerance, odeint::runge_kutta_dopri5<State>());
  const auto system = [&](const State& z, State& dz, double t) { slope(r.damping, r.delta(t), z.data(), dz.data()); };
  stepper.initialize(start, 0.0, 0.1);
  Events events{};
  for (int awaited = EVENTS * N; awaited > 0 && stepper.current_time() < r.end();) {
    const auto [from, to] = stepper.do_step(system);
    for (int unit = 0; unit < N; unit++) {
      double after = from;
      for (int k = 0; k < EVENTS; k++) {
        if (events[EVENTS * unit + k] != 0) continue;
        if (until(unit, k, stepper.current_state().data()) >= 0) break;
        double beyond = to;
        for (State z; r.rate * (beyond - after) > 1e-10 * (DELTA_END - DELTA0);) {
          const double middle = (after + beyond) / 2;
          stepper.calc_state(middle, z);
          (until(unit, k, z.data()) < 0 ? beyond : after) = middle;
        }
        events[EVENTS * unit + k] = r.delta(beyond);
        awaited--;
      }
    }
  }
  return events;
}

int main() { return serve(solve); }
