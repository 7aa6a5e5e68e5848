/* What kw_fit_optimal promises by each method, and what it refuses. */
#include "samples.h"

#define REFUSES(status, fit, options, ...) \
  CHECK_REFUSES(status, kw_fit_optimal(SCATTER, 7, 2, fit, options, &refused, NULL), __VA_ARGS__)

static kw_optimize_report report = {sizeof report, 0, 0, 0, 0};

static kw_curve *optimal(const kw_fit_options *fit, const kw_optimize_options *options) {
  kw_curve *curve;
  if (CHECK_OK(kw_fit_optimal(SCATTER, 7, 2, fit, options, &curve, &report)))
    CHECK_NEAR(energy_of(curve), report.energy, 1e-11 * report.energy);
  CHECK(report.energy < report.initial_energy);
  return curve;
}

static void refusals(void) {
  REFUSES(KW_ERR_ARGUMENT, NULL, OPTIMIZE(.method = 3), "method", "3");
  REFUSES(KW_ERR_ARGUMENT, NULL, OPTIMIZE(.method = -1), "method", "-1");
  REFUSES(KW_ERR_ARGUMENT, NULL, OPTIMIZE(.tolerance = -0.5), "tolerance", "-0.5");
  REFUSES(KW_ERR_ARGUMENT, NULL, OPTIMIZE(.tolerance = NAN), "tolerance", "NaN");
  REFUSES(KW_ERR_ARGUMENT, FIT(.scheme = KW_SCHEME_HERMITE), NULL, "scheme");
  REFUSES(KW_ERR_ARGUMENT, FIT(.ends = KW_ENDS_ESTIMATED), NULL, "ends");
  REFUSES(KW_ERR_ARGUMENT, FIT(.ends = KW_ENDS_NOT_A_KNOT), NULL, "ends");
  REFUSES(KW_ERR_ARGUMENT, FIT(.ends = KW_ENDS_NATURAL, .closed = 1), NULL, "ends");
  REFUSES(KW_ERR_UNSUPPORTED, FIT(CONSTRAINED({0, KW_CONSTRAINT_ACCELERATION, UNIT_X})), NULL, "acceleration");
  kw_curve_free(optimal(FIT(CONSTRAINED({0, KW_CONSTRAINT_ACCELERATION, ORIGIN})), NULL));

  const kw_fit_options *given = FIT(.knots = KW_KNOTS_GIVEN, .params = NUMBERS(0, 1, 2, 3));
  const double standing[] = {0, 0, 1, 1, 1, 1, 2, 0}, broken[] = {0, 0, NAN, 1, 2, 0};
  CHECK_REFUSES(KW_ERR_DATA, kw_fit_optimal(standing, 4, 2, given, NULL, &refused, NULL), "points[2]", "points[1]");
  CHECK_REFUSES(KW_ERR_DATA, kw_fit_optimal(broken, 3, 2, NULL, NULL, &refused, NULL), "points[1][0]", "NaN");
  CHECK_REFUSES(KW_ERR_DATA, kw_fit_optimal(ZIGZAG, 1, 2, NULL, NULL, &refused, NULL), "point");
}

static void keeps_ends_and_corners(int32_t method) {
  const double times[] = {5, 6, 8, 9, 11, 14, 15};
  const kw_fit_options *fit = FIT(.knots = KW_KNOTS_GIVEN, .params = times, .ends = KW_ENDS_NATURAL,
                                  CONSTRAINED({3, KW_CONSTRAINT_CORNER, NULL}, {0, KW_CONSTRAINT_TANGENT, UNIT_Y},
                                              {5, KW_CONSTRAINT_VELOCITY, NUMBERS(-1, 0)}));
  kw_curve *start = fit_plane(SCATTER, 7, fit), *curve = optimal(fit, OPTIMIZE(.method = method));
  CHECK(report.converged == 1);
  CHECK_NEAR(report.initial_energy, energy_of(start), 1e-11 * report.initial_energy);
  CHECK(break_at(curve, 0) == 5 && break_at(curve, 3) == 9 && break_at(curve, 6) == 15);
  CHECK_POINT(derivative_at(curve, 1, 5), 0, hypot(0.5, 2), 1e-13);
  CHECK_POINT(derivative_at(curve, 1, break_at(curve, 5)), -1, 0, 1e-13);
  CHECK_POINT(derivative_at(curve, 2, 15), 0, 0, 1e-12);
  kw_curve_free(start);
  kw_curve_free(curve);
}

static void keeps_the_period(int32_t method, size_t corners) {
  const kw_constraint corner = {3, KW_CONSTRAINT_CORNER, NULL};
  const kw_fit_options *fit = FIT(.closed = 1, .constraints = &corner, .constraint_count = corners);
  kw_curve *start = fit_plane(SCATTER, 7, fit), *curve = optimal(fit, OPTIMIZE(.method = method));
  CHECK(report.converged == 1 && kw_curve_is_closed(curve));
  CHECK(break_at(curve, 0) == 0 && end_of(curve) == end_of(start));
  kw_curve_free(start);
  kw_curve_free(curve);
}

static void reports_and_stops(int32_t method) {
  progress_log log = {0};
  kw_optimize_options *options = OPTIMIZE(.method = method, .progress = record_progress, .context = &log);
  kw_curve_free(optimal(NULL, options));
  CHECK(report.converged == 1 && log.calls > 2 && log.calls == report.iterations && log.step == log.calls);
  CHECK(!log.step_fell && !log.value_rose);
  CHECK_NEAR(log.value, report.energy, 1e-11 * report.energy);

  log = (progress_log){.cancel_at = 2};
  REFUSES(KW_ERR_CANCELLED, NULL, options, "cancel");
  CHECK(log.calls == 2);

  double least = report.energy;
  kw_curve_free(optimal(NULL, OPTIMIZE(.method = method, .max_iterations = 1)));
  CHECK(report.converged == 0 && report.iterations == 1 && report.energy > least);
}

int main(void) {
  refusals();
  for (int32_t method = 0; method <= KW_METHOD_SECANT; method++) {
    in_case("method %d", method);
    keeps_ends_and_corners(method);
    keeps_the_period(method, 0);
    keeps_the_period(method, 1);
    reports_and_stops(method);
  }
  return exit_status();
}
