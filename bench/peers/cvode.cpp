// SUNDIALS 6 CVODE: BDF with an analytic dense Jacobian and its own root finding.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include "truss.hpp"

struct Problem {
  Release release;
  int awaited[2];  // each unit's component whose sign change comes next; 4 or more when it is done
};

static int slope(double t, N_Vector z, N_Vector dz, void* data) {
  static_cast<Problem*>(data)->release.slope(NV_DATA_S(z), NV_DATA_S(dz), t);
  return 0;
}

static int jacobian(double t, N_Vector z, N_Vector, SUNMatrix j, void* data, N_Vector, N_Vector, N_Vector) {
  const Release& r = static_cast<Problem*>(data)->release;
  for (int i = 0; i < 2; i++) {
    SM_ELEMENT_D(j, i, i + 2) = 1;
    SM_ELEMENT_D(j, i + 2, i) = -stiffness(i, NV_Ith_S(z, i), r.delta(t)) - K12;
    SM_ELEMENT_D(j, i + 2, 1 - i) = K12;
    SM_ELEMENT_D(j, i + 2, i + 2) = -r.damping;
  }
  return 0;
}

// Each function is positive until its event.
static int roots(double, N_Vector z, double* g, void* data) {
  for (int unit = 0; unit < 2; unit++) {
    const int k = static_cast<Problem*>(data)->awaited[unit];
    g[unit] = k < 2 ? NV_Ith_S(z, k) : k < 4 ? -NV_Ith_S(z, k) : 1;
  }
  return 0;
}

int main(int argc, char** argv) {
  SUNContext context;
  SUNContext_Create(nullptr, &context);
  N_Vector z = N_VNew_Serial(4, context);
  SUNMatrix matrix = SUNDenseMatrix(4, 4, context);
  void* cvode = CVodeCreate(CV_BDF, context);
  Problem problem{};
  int falling[2] = {-1, -1};
  N_VConst(0, z);
  CVodeInit(cvode, slope, 0, z);
  CVodeSetUserData(cvode, &problem);
  CVodeSetLinearSolver(cvode, SUNLinSol_Dense(z, matrix, context), matrix);
  CVodeSetJacFn(cvode, jacobian);
  CVodeRootInit(cvode, 2, roots);
  CVodeSetRootDirection(cvode, falling);
  CVodeSetMaxNumSteps(cvode, -1);

  return sweep(argc, argv, [&](const Release& r, const State& start, double tolerance) {
    problem = {r, {0, 1}};
    std::copy(start.begin(), start.end(), NV_DATA_S(z));
    CVodeReInit(cvode, 0, z);
    CVodeSStolerances(cvode, tolerance, tolerance);
    Events events{};
    double t = 0;
    while ((events[2] == 0 || events[3] == 0) && CVode(cvode, r.end(), z, &t, CV_NORMAL) == CV_ROOT_RETURN) {
      int found[2];
      CVodeGetRootInfo(cvode, found);
      for (int unit = 0; unit < 2; unit++) {
        if (!found[unit]) continue;
        events[problem.awaited[unit]] = r.delta(t);
        problem.awaited[unit] += 2;
      }
    }
    return events;
  });
}
