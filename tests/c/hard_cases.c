/* Inputs that users of spline libraries often stumble on. Values are exact or from SciPy and mpmath. The case of one
 * curve on many threads is in threads.c. */
#include "samples.h"

static const double DIAMOND_LENGTH = 6.195471952127, DIAMOND_AREA = 3.05;
static double out[64];
static size_t count;

static void repeated_point(void) {
  kw_curve *curve = fit_plane(NUMBERS(0, 0, 1, 1, 1, 1, 2, 0, 3, 1), 5, FIT(.ends = KW_ENDS_NATURAL));
  CHECK_OK(kw_curve_point_params(curve, out, 64, &count));
  CHECK(kw_curve_piece_count(curve) == 3 && count == 5 && out[1] == out[2]);
  CHECK_NEAR(length_of(curve), 4.423848571283, 1e-11);
  kw_curve_free(curve);
}

static void diamond(size_t points, point last, double scale, point offset, double tolerance) {
  double moved[5][2] = {[4] = {last.x, last.y}};
  memcpy(moved, DIAMOND, sizeof DIAMOND);
  for (int i = 0; i < 5; i++) {
    moved[i][0] = moved[i][0] * scale + offset.x;
    moved[i][1] = moved[i][1] * scale + offset.y;
  }
  kw_curve *curve = fit_plane(moved[0], points, FIT(.closed = 1));
  CHECK(kw_curve_piece_count(curve) == 4);
  CHECK_NEAR(length_of(curve) / scale, DIAMOND_LENGTH, tolerance);
  CHECK_NEAR(area_of(curve) / scale / scale, DIAMOND_AREA, tolerance);
  for (size_t i = 0; i <= 4; i++) CHECK_NEAR(curvature_at(curve, break_at(curve, i)) * scale, 4.0 / 3, tolerance);
  kw_curve_free(curve);
}

static void closing_point_given_or_not(void) {
  const point zero = {0, 0}, map = {458074.5, 5429380.25}, rounded = {1e-16, -2e-16};
  for (int form = 0; form < 3; form++) {
    in_case("diamond, form %d", form);
    size_t points = form ? 5 : 4;
    point last = form == 2 ? rounded : zero;
    diamond(points, last, 1, zero, 1e-11);
    diamond(points, last, 1, map, 1e-9);
    diamond(points, last, 1e-60, zero, 1e-11);
    diamond(points, last, 1e60, zero, 1e-11);
  }
  in_case("%s", "");
}

static void periodic_on_uneven_knots(void) {
  const double t[] = {0, 1, 3, 7, 8}, slopes[] = {1.793296089385, 1.365921787709, -1.282122905028, 0.460893854749};
  kw_curve *curve;
  CHECK_OK(kw_fit(NUMBERS(0, 2, 1, -1, 0), 5, 1, FIT(.knots = KW_KNOTS_GIVEN, .params = t, .closed = 1), &curve));
  CHECK_OK(kw_curve_derivative(curve, 1, t, 5, out));
  for (int i = 0; i < 5; i++) CHECK_NEAR(out[i], slopes[i % 4], 1e-11);
  kw_curve_free(curve);
}

static void three_points(void) {
  kw_curve *curve = fit_plane(NUMBERS(-1, 0.5, 0, 0, 3, 3), 3, FIT(.knots = KW_KNOTS_UNIFORM, .ends = KW_ENDS_NATURAL));
  CHECK_POINT(derivative_at(curve, 0, 1), 0, 0, 0);
  CHECK_POINT(derivative_at(curve, 0, 0.5), -0.6875, -0.078125, 1e-15);
  kw_curve_free(curve);
}

static void two_points(const kw_fit_options *options) {
  kw_curve *curve;
  CHECK_OK(kw_fit(NUMBERS(0, 0, 0, 10, 0, 0), 2, 3, options, &curve));
  CHECK_NEAR(length_of(curve), 10, 1e-11);
  CHECK_OK(kw_curve_eval(curve, NUMBERS(2.5), 1, out));
  CHECK(fabs(out[0] - 2.5) < 1e-14 && out[1] == 0 && out[2] == 0);
  kw_curve_free(curve);
}

static void end_of_the_domain(void) {
  kw_curve *curve = fit_plane(ZIGZAG, 4, FIT(.knots = KW_KNOTS_UNIFORM, .ends = KW_ENDS_NATURAL));
  const double ends[] = {3, nextafter(3, 4)};
  for (int i = 0; i < 2; i++) {
    CHECK_POINT(derivative_at(curve, 0, ends[i]), 3, 1, 0);
    CHECK_POINT(derivative_at(curve, 1, ends[i]), 1, 5.0 / 3, 1e-14);
  }
  CHECK_FAILS(KW_ERR_DOMAIN, kw_curve_eval(curve, NUMBERS(-1e-5), 1, out), "params[0]", "-1e-5");
  CHECK_FAILS(KW_ERR_DATA, kw_curve_eval(curve, NUMBERS(NAN), 1, out), "params[0]", "NaN");
  kw_curve_free(curve);
}

static void equal_given_knots(void) {
  const kw_fit_options *options = FIT(.knots = KW_KNOTS_GIVEN, .params = NUMBERS(0, 0.5, 0.5, 1));
  CHECK_REFUSES(KW_ERR_DATA, kw_fit(ZIGZAG, 4, 2, options, &refused), "params[2]");
}

static void unclamped_knots(void) {
  kw_curve *curve;
  CHECK_OK(
      kw_curve_from_nurbs(NUMBERS(0, 0, 1, 0, 1, 1, 0, 1), 4, 2, 3, NULL, NUMBERS(0, 1, 2, 3, 4, 5, 6, 7), 8, &curve));
  CHECK(break_at(curve, 0) == 3 && end_of(curve) == 4);
  CHECK_POINT(derivative_at(curve, 0, 3), 5.0 / 6, 1.0 / 6, 1e-15);
  CHECK_POINT(derivative_at(curve, 0, 3.5), 23.0 / 24, 0.5, 1e-15);
  kw_curve_free(curve);
}

static void knot_of_full_multiplicity(void) {
  const double controls[] = {0, 0, 1, 1, 2, 1, 3, 0, 3, 0, 4, 1, 5, 1, 6, 0};
  kw_curve *curve, *converted;
  CHECK_OK(kw_curve_from_nurbs(controls, 8, 2, 3, NULL, NUMBERS(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2), 12, &curve));
  CHECK_NEAR(length_of(curve), 6.886761448178, 1e-11);
  CHECK_POINT(derivative_at(curve, 1, 1), 3, 3, 1e-14);
  CHECK_OK(kw_curve_to_polynomial(curve, 2, NULL, &converted, NULL));
  CHECK_POINT(derivative_at(converted, 0, 1), 3, 0, 0);
  CHECK(derivative_at(converted, 1, 1).y > 0 && derivative_at(converted, 1, nextafter(1, 0)).y < 0);
  CHECK_OK(kw_curve_flatten(curve, 2, out, 64, &count));
  CHECK(count == 3 && out[1] == 1);
  kw_curve_free(curve);
  kw_curve_free(converted);
}

static void weights_off_the_origin(void) {
  const double controls[] = {1, 0, 0.1, 1, 1, 0.1, 0, 1, 0.1};
  kw_curve *curve;
  CHECK_OK(kw_curve_from_nurbs(controls, 3, 3, 2, NUMBERS(1, sqrt(0.5), 1), NUMBERS(0, 0, 0, 1, 1, 1), 6, &curve));
  CHECK_OK(kw_curve_eval(curve, NUMBERS(0, 0.1, 0.5, 0.77, 1), 5, out));
  for (int i = 0; i < 5; i++) CHECK_NEAR(out[3 * i + 2], 0.1, 1e-16);
  CHECK_NEAR(length_of(curve), PI / 2, 1e-11);
  kw_curve_free(curve);
}

static void cusp(void) {
  kw_curve *curve = cubic_bezier(NUMBERS(0, 0, 1, 1, 0, 1, 1, 0));
  CHECK_NEAR(length_of(curve), 2 * sqrt(2) - 1, 1e-11);
  CHECK(isinf(curvature_at(curve, 0.5)));
  kw_curve_free(curve);
}

static void curve_that_is_a_point(void) {
  kw_curve *curve = cubic_bezier(NUMBERS(2, 3, 2, 3, 2, 3, 2, 3)), *converted;
  CHECK(length_of(curve) == 0 && area_of(curve) == 0 && energy_of(curve) == 0);
  for (size_t i = 0; i < COUNT(BATCHES); i++)
    CHECK(CHECK_OK(BATCHES[i].call(curve, NUMBERS(0), 1, out)) && !isnan(out[0]));
  CHECK(CHECK_OK(kw_curve_average_curvature(curve, out)) && out[0] == 0);
  CHECK(CHECK_OK(kw_curve_resample(curve, 3, out, out + 6)) && out[2] == 2 && out[3] == 3 && !isnan(out[7]));
  CHECK(CHECK_OK(kw_curve_closest(curve, NUMBERS(5, 7), 1, out, out + 1)) && !isnan(out[0]) && out[1] == 5);
  CHECK(CHECK_OK(kw_curve_bounds(curve, out, out + 2)) && out[0] == 2 && out[3] == 3);
  CHECK(CHECK_OK(kw_curve_flatten(curve, 1e-3, out, 64, &count)) && count == 2);
  CHECK(CHECK_OK(kw_curve_to_polynomial(curve, 1e-3, NULL, &converted, NULL)) && length_of(converted) == 0);
  kw_curve_free(curve);
  kw_curve_free(converted);
}

static void flat_ellipse(void) {
  kw_curve *curve;
  CHECK_OK(kw_curve_from_arc(ORIGIN, NUMBERS(10, 0), UNIT_Y, 2, 0, 2 * PI, &curve));
  CHECK_NEAR(length_of(curve), 40.639741801009, 1e-11);
  kw_curve_free(curve);
}

static void nearest_point_not_unique(void) {
  kw_curve *circle = unit_arc(2 * PI);
  CHECK_OK(kw_curve_closest(circle, ORIGIN, 1, out, out + 1));
  CHECK(out[0] >= 0 && out[0] <= 2 * PI);
  CHECK_NEAR(out[1], 1, 1e-14);
  kw_curve_free(circle);
}

static void failure_frees_everything(void) {
  const double knots[] = {0, 0, 0, 0, 2, 1, 3, 3, 3, 3};
  for (int i = 0; i < 1000; i++)
    CHECK_REFUSES(KW_ERR_DATA, kw_curve_from_nurbs(SCATTER, 6, 2, 3, NULL, knots, 10, &refused), "knots[5]");
}

int main(void) {
  repeated_point();
  closing_point_given_or_not();
  periodic_on_uneven_knots();
  three_points();
  for (int32_t scheme = 0; scheme <= KW_SCHEME_LAGRANGE_QUADRATIC; scheme++) two_points(FIT(.scheme = scheme));
  for (int32_t ends = 0; ends <= KW_ENDS_NOT_A_KNOT; ends++) two_points(FIT(.ends = ends));
  end_of_the_domain();
  equal_given_knots();
  unclamped_knots();
  knot_of_full_multiplicity();
  weights_off_the_origin();
  cusp();
  curve_that_is_a_point();
  flat_ellipse();
  nearest_point_not_unique();
  failure_frees_everything();
  return exit_status();
}
