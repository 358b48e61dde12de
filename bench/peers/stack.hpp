// Domes in series, pulled through a spring at the last. The state holds the places of the masses, in
// which the Jacobian is banded. A unit's one event is the passing of its middle.
constexpr int EVENTS = 1, LOWER = 3, UPPER = 2;
constexpr double DELTA0 = 0;
constexpr double MIDDLE = 3.2 / 3;
inline double K12, DELTA_END, STRENGTH[N], PER_MASS[N], FACTOR[N];

// A unit's deformation, or with k = 1 its speed.
inline double across(int i, int k, const double* z) { return z[2 * i + k] - (i > 0 ? z[2 * i + k - 2] : 0); }

inline void slope(double damping, double delta, const double* z, double* dz) {
  double tension[N + 1];
  for (int i = 0; i < N; i++) {
    const double y = across(i, 0, z);
    tension[i] = STRENGTH[i] * y * (y - 1.2) * (y - 2) + damping * FACTOR[i] * across(i, 1, z);
  }
  tension[N] = K12 * (delta - z[2 * N - 2]);
  for (int i = 0; i < N; i++) {
    dz[2 * i] = z[2 * i + 1];
    dz[2 * i + 1] = PER_MASS[i] * (tension[i + 1] - tension[i]);
  }
}

template <class Entry>
void jacobian(double damping, double, const double* z, Entry at) {
  double stiffness[N + 1], drag[N + 1];
  for (int i = 0; i < N; i++) {
    const double y = across(i, 0, z);
    stiffness[i] = STRENGTH[i] * ((3 * y - 6.4) * y + 2.4);
    drag[i] = damping * FACTOR[i];
  }
  stiffness[N] = K12;
  drag[N] = 0;
  for (int i = 0; i < N; i++) {
    const int x = 2 * i, v = x + 1;
    at(x, v) = 1;
    at(v, x) = -PER_MASS[i] * (stiffness[i] + stiffness[i + 1]);
    at(v, v) = -PER_MASS[i] * (drag[i] + drag[i + 1]);
    if (i > 0) {
      at(v, x - 2) = PER_MASS[i] * stiffness[i];
      at(v, v - 2) = PER_MASS[i] * drag[i];
    }
    if (i < N - 1) {
      at(v, x + 2) = PER_MASS[i] * stiffness[i + 1];
      at(v, v + 2) = PER_MASS[i] * drag[i + 1];
    }
  }
}

inline double until(int unit, int, const double* z) { return MIDDLE - across(unit, 0, z); }

// Reads K12, the end of the control, and each unit's strength, mass and damping factor.
inline bool read(State&) {
  if (std::scanf("%lf %lf", &K12, &DELTA_END) != 2) return false;
  for (int i = 0; i < N; i++) {
    double mass;
    if (std::scanf("%lf %lf %lf", STRENGTH + i, &mass, FACTOR + i) != 3) return false;
    PER_MASS[i] = 1 / mass;
  }
  return true;
}
