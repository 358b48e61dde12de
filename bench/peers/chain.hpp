// A chain of trusses. A unit's events are its zero and its min.
constexpr int EVENTS = 2, LOWER = 3, UPPER = 1;
constexpr double DELTA_END = 1.5;
inline double K12, DELTA0, KS[N], KT[N], ALPHA[N];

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

inline void slope(double damping, double delta, const double* z, double* dz) {
  for (int i = 0; i < N; i++) {
    dz[2 * i] = z[2 * i + 1];
    dz[2 * i + 1] = -damping * z[2 * i + 1] - force(i, z[2 * i], delta) - pull(i, z);
  }
}

template <class Entry>
void jacobian(double damping, double delta, const double* z, Entry at) {
  for (int i = 0; i < N; i++) {
    const int y = 2 * i, v = y + 1;
    at(y, v) = 1;
    at(v, y) = -stiffness(i, z[y], delta);
    at(v, v) = -damping;
    if (i > 0) at(v, y - 2) = K12;
    if (i < N - 1) at(v, y + 2) = K12;
  }
}

inline double until(int unit, int event, const double* z) { return event == 0 ? z[2 * unit] : -z[2 * unit + 1]; }

// Reads K12, Δ0, and each unit's ks, kt and α.
inline bool read(State& z) {
  if (std::scanf("%lf %lf", &K12, &DELTA0) != 2) return false;
  for (int i = 0; i < N; i++) {
    if (std::scanf("%lf %lf %lf", KS + i, KT + i, ALPHA + i) != 3) return false;
    z[2 * i] = 0.85;
  }
  for (int n = 0; n < 50; n++)
    for (int i = 0; i < N; i++)
      z[2 * i] -= (force(i, z[2 * i], DELTA0) + pull(i, z.data())) / stiffness(i, z[2 * i], DELTA0);
  return true;
}
