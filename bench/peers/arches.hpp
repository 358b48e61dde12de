// Arches in a chain between walls, with the modes and the matrices that snapscope uses. The coordinates of each
// lie together, in its own width, and their velocities are in that times PITCH. A unit's one event is the
// passing of its chord.
constexpr int EVENTS = 1, MODES = COORDINATES / N, LOWER = 2 * MODES + 1, UPPER = 2 * MODES;
constexpr double DELTA0 = 0;
// PITCH is about the frequency of the middle modes. In slower units, the tolerance on velocities would cost more.
constexpr double PITCH = 3000;
// Above this order BDF is unstable for lightly damped modes, and takes several times as long.
#define MOST_ORDER 2
inline double K12, DELTA_END;

struct Arch {
  double middle, width, axial, stretch, walls;
  double lean[MODES], mass[MODES], drag[MODES], bending[MODES][MODES], geometric[MODES][MODES];

  // Sets its coordinates q and the gradient p of its stretch, and returns its thrust.
  double thrust(double delta, const double* z, double* q, double* p) const {
    for (int a = 0; a < MODES; a++) q[a] = width * z[2 * a];
    double e = stretch + walls * delta;
    for (int a = 0; a < MODES; a++) {
      p[a] = lean[a];
      for (int b = 0; b < MODES; b++) p[a] += geometric[a][b] * q[b];
      e += (lean[a] + p[a]) * q[a] / 2;
    }
    return axial * e;
  }
};
inline Arch ARCHES[N];

inline double point(int unit, const double* z) { return ARCHES[unit].width * z[2 * MODES * unit]; }

inline void slope(double damping, double delta, const double* all, double* slopes) {
  for (int i = 0; i < N; i++) {
    const Arch& u = ARCHES[i];
    const double* z = all + 2 * MODES * i;
    double *dz = slopes + 2 * MODES * i, q[MODES], p[MODES], force[MODES];
    const double thrust = u.thrust(delta, z, q, p);
    for (int a = 0; a < MODES; a++) force[a] = thrust * p[a] - u.axial * u.stretch * u.lean[a] + u.bending[a][a] * q[a];
    for (int a = 1; a < MODES; a++) {  // the bending has no other entries
      force[0] += u.bending[0][a] * q[a];
      force[a] += u.bending[a][0] * q[0];
    }
    if (i > 0) force[0] += K12 * (q[0] - point(i - 1, all));
    if (i < N - 1) force[0] += K12 * (q[0] - point(i + 1, all));
    for (int a = 0; a < MODES; a++) {
      dz[2 * a] = PITCH * z[2 * a + 1];
      dz[2 * a + 1] = -(force[a] / (u.width * PITCH) + damping * u.drag[a] * z[2 * a + 1]) / u.mass[a];
    }
  }
}

template <class Entry>
void jacobian(double damping, double delta, const double* all, Entry at) {
  for (int i = 0; i < N; i++) {
    const Arch& u = ARCHES[i];
    const int first = 2 * MODES * i;
    double q[MODES], p[MODES];
    const double thrust = u.thrust(delta, all + first, q, p);
    for (int a = 0; a < MODES; a++) {
      const int x = first + 2 * a, v = x + 1;
      at(x, v) = PITCH;
      at(v, v) = -damping * u.drag[a] / u.mass[a];
      for (int b = 0; b < MODES; b++) {
        at(v, first + 2 * b) = -(u.bending[a][b] + thrust * u.geometric[a][b] + u.axial * p[a] * p[b]) / (PITCH * u.mass[a]);
      }
    }
    for (int other : {i - 1, i + 1}) {
      if (other < 0 || other >= N) continue;
      at(first + 1, first) -= K12 / (PITCH * u.mass[0]);
      at(first + 1, 2 * MODES * other) = K12 * ARCHES[other].width / (u.width * PITCH * u.mass[0]);
    }
  }
}

inline double until(int unit, int, const double* z) { return ARCHES[unit].middle - point(unit, z); }

// Reads K12, the end of the control, and the numbers of each arch in the order of their declaration.
inline bool read(State&) {
  if (std::scanf("%lf %lf", &K12, &DELTA_END) != 2) return false;
  double* numbers = &ARCHES[0].middle;
  for (size_t k = 0; k < sizeof ARCHES / sizeof(double); k++) {
    if (std::scanf("%lf", numbers + k) != 1) return false;
  }
  return true;
}
