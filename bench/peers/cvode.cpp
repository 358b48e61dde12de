// SUNDIALS 6 CVODE: BDF with an analytic Jacobian and its own root finding. The Jacobian is dense for
// up to three units, and banded for more.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_dense.h>

#include "serve.hpp"

constexpr bool BANDED = N > 3;

struct Problem {
  Release release;
  std::array<int, N> passed;  // how many of each unit's events
};

static int slopeOf(double t, N_Vector z, N_Vector dz, void* data) {
  const Release& r = static_cast<Problem*>(data)->release;
  slope(r.damping, r.delta(t), NV_DATA_S(z), NV_DATA_S(dz));
  return 0;
}

static int jacobianOf(double t, N_Vector z, N_Vector, SUNMatrix j, void* data, N_Vector, N_Vector, N_Vector) {
  const Release& r = static_cast<Problem*>(data)->release;
  const auto at = [&](int row, int column) -> double& {
    return BANDED ? SM_ELEMENT_B(j, row, column) : SM_ELEMENT_D(j, row, column);
  };
  jacobian(r.damping, r.delta(t), NV_DATA_S(z), at);
  return 0;
}

static int roots(double, N_Vector z, double* g, void* data) {
  for (int i = 0; i < N; i++) {
    const int passed = static_cast<Problem*>(data)->passed[i];
    g[i] = passed < EVENTS ? until(i, passed, NV_DATA_S(z)) : 1;
  }
  return 0;
}

int main() {
  SUNContext context;
  SUNContext_Create(nullptr, &context);
  N_Vector z = N_VNew_Serial(SIZE, context);
  SUNMatrix matrix = BANDED ? SUNBandMatrix(SIZE, UPPER, LOWER, context) : SUNDenseMatrix(SIZE, SIZE, context);
  void* cvode = CVodeCreate(CV_BDF, context);
  Problem problem{};
  std::array<int, N> falling, found;
  falling.fill(-1);
  N_VConst(0, z);
  CVodeInit(cvode, slopeOf, 0, z);
  CVodeSetUserData(cvode, &problem);
  CVodeSetLinearSolver(cvode, (BANDED ? SUNLinSol_Band : SUNLinSol_Dense)(z, matrix, context), matrix);
  CVodeSetJacFn(cvode, jacobianOf);
  CVodeRootInit(cvode, N, roots);
  CVodeSetRootDirection(cvode, falling.data());
  CVodeSetMaxNumSteps(cvode, -1);
#ifdef MOST_ORDER
  CVodeSetMaxOrd(cvode, MOST_ORDER);
#endif

  return serve([&](const Release& r, const State& start, double tolerance) {
    problem = {r, {}};
    std::copy(start.begin(), start.end(), NV_DATA_S(z));
    CVodeReInit(cvode, 0, z);
    CVodeSStolerances(cvode, tolerance, tolerance);
    Events events{};
    double t = 0;
    for (int awaited = EVENTS * N; awaited > 0 && CVode(cvode, r.end(), z, &t, CV_NORMAL) == CV_ROOT_RETURN;) {
      CVodeGetRootInfo(cvode, found.data());
      for (int i = 0; i < N; i++) {
        if (!found[i]) continue;
        events[EVENTS * i + problem.passed[i]++] = r.delta(t);
        awaited--;
      }
    }
    return events;
  });
}
