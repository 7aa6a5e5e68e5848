/* NURBS, arcs, power and rational forms: layouts, and what is refused. */
#include "samples.h"

#define BAD(call, ...) CHECK_REFUSES(KW_ERR_DATA, call, __VA_ARGS__)
#define BAD_NURBS(points, count, degree, weights, knots, knot_count, ...) \
  BAD(kw_curve_from_nurbs(points, count, 2, degree, weights, knots, knot_count, &refused), __VA_ARGS__)

static const double CLAMPED[] = {0, 0, 0, 0, 1, 1, 1, 1};
static double controls[64], weights[64], knots[64];

static void bad_nurbs(void) {
  BAD_NURBS(NUMBERS(0, 0, 1, 1, NAN, 0, 3, 1), 4, 3, NULL, CLAMPED, 8, "control_points[2][0]", "NaN");
  BAD_NURBS(ZIGZAG, 4, 3, NUMBERS(1, 1, 0, 1), CLAMPED, 8, "weights[2]", "0");
  BAD_NURBS(ZIGZAG, 4, 3, NUMBERS(1, -2.5, 1, 1), CLAMPED, 8, "weights[1]", "-2.5");
  BAD_NURBS(ZIGZAG, 4, 3, NUMBERS(1, 1, 1, INFINITY), CLAMPED, 8, "weights[3]", "inf");
  BAD_NURBS(ZIGZAG, 4, 3, NULL, NUMBERS(0, 0, 0, 0, 1, NAN, 1, 1), 8, "knots[5]", "NaN");
  BAD_NURBS(ZIGZAG, 4, 3, NULL, NUMBERS(0, 0, 0, 0, 1, 1, 0.75, 1), 8, "knots[6]", "0.75");
  BAD_NURBS(ZIGZAG, 4, 3, NULL, NUMBERS(0, 0, 0, 1, 0.75, 1), 6, "knots[4]", "0.75");
  BAD_NURBS(ZIGZAG, 4, 3, NULL, CLAMPED, 7, "7", "8");
  BAD_NURBS(ZIGZAG, 3, 3, NULL, CLAMPED, 7, "control", "3");
  BAD_NURBS(NULL, 0, 3, NULL, NULL, 0, "control", "0");
  BAD_NURBS(ZIGZAG, 4, 0, NULL, NUMBERS(0, 1, 2, 3, 4), 5, "degree", "0");
  BAD_NURBS(ZIGZAG, 4, 3, NULL, NUMBERS(0, 1, 2, 3, 3, 4, 5, 6), 8, "knots[3]", "empty");
  BAD_NURBS(ZIGZAG, 4, 1, NULL, NUMBERS(0, 0, 0.5, 0.5, 1, 1), 6, "gap", "0.5", "[2]");
  BAD_NURBS(NUMBERS(0, 0, 1, 1, 1, 1, 1, 1, 2, 0), 5, 1, NULL, NUMBERS(0, 0, 1, 1, 1, 2, 2), 7, "knots[");
}

static void bad_arcs(void) {
  const double sweeps[] = {0, 6.3, -6.3};
  for (size_t i = 0; i < COUNT(sweeps); i++)
    CHECK_REFUSES(KW_ERR_ARGUMENT, kw_curve_from_arc(ORIGIN, UNIT_X, UNIT_Y, 2, 0, sweeps[i], &refused), "sweep");
  BAD(kw_curve_from_arc(ORIGIN, UNIT_X, UNIT_Y, 2, 0, NAN, &refused), "sweep", "NaN");
  BAD(kw_curve_from_arc(ORIGIN, UNIT_X, UNIT_Y, 2, INFINITY, 1, &refused), "start_angle", "inf");
  BAD(kw_curve_from_arc(NUMBERS(0, NAN), UNIT_X, UNIT_Y, 2, 0, 1, &refused), "center[1]");
  BAD(kw_curve_from_arc(ORIGIN, NUMBERS(NAN, 0), UNIT_Y, 2, 0, 1, &refused), "axis_a[0]");
  BAD(kw_curve_from_arc(ORIGIN, UNIT_X, NUMBERS(0, NAN), 2, 0, 1, &refused), "axis_b[1]");
}

static void bad_polynomials(void) {
  BAD(kw_curve_from_power(NUMBERS(0, 1, 1, NAN), NUMBERS(0, 1, 2), 2, 1, 1, &refused), "coefficients[1][1][0]");
  BAD(kw_curve_from_power(NUMBERS(0, 1, 1, 1), NUMBERS(0, 1, 1), 2, 1, 1, &refused), "breaks[2]");
  BAD(kw_curve_from_power(NUMBERS(0, 1, 1.5, 1), NUMBERS(0, 1, 2), 2, 1, 1, &refused), "gap", "1");
  BAD(kw_curve_from_power(ZIGZAG, NUMBERS(0, 1), 1, 2, 0, &refused), "degree");
  BAD(kw_curve_from_power(NULL, NUMBERS(0), 0, 2, 1, &refused), "piece");
  BAD(kw_curve_from_rational(NUMBERS(1, 0, NAN, 2), 1, CIRCLE_G, 2, 2, 0, 1, &refused), "numerator[1][0]");
  BAD(kw_curve_from_rational(CIRCLE_F, 2, NUMBERS(1, NAN), 1, 2, 0, 1, &refused), "denominator[1]");
  BAD(kw_curve_from_rational(CIRCLE_F, 2, CIRCLE_G, 2, 2, NAN, 1, &refused), "start");
  BAD(kw_curve_from_rational(CIRCLE_F, 2, CIRCLE_G, 2, 2, 1, 1, &refused), "end");
  BAD(kw_curve_from_rational(CIRCLE_F, 0, CIRCLE_G, 0, 2, 0, 1, &refused), "degree");
  BAD(kw_curve_from_rational(CIRCLE_F, 2, NUMBERS(-0.25, 1), 1, 2, 0, 1, &refused), "denominator", "0.25");
  BAD(kw_curve_from_rational(CIRCLE_F, 2, NUMBERS(0.09, -0.6, 1), 2, 2, 0, 1, &refused), "denominator");
  BAD(kw_curve_from_rational(CIRCLE_F, 2, NUMBERS(0, 1), 1, 2, 0, 1, &refused), "denominator");
  BAD(kw_curve_from_rational(CIRCLE_F, 2, NUMBERS(0, 0), 1, 2, 0, 1, &refused), "denominator");
}

static void equal_weights_and_short_knots(void) {
  kw_curve *curve;
  CHECK_OK(kw_curve_from_nurbs(ZIGZAG, 4, 2, 3, NUMBERS(5, 5, 5, 5), CLAMPED + 1, 6, &curve));
  CHECK(!kw_curve_is_rational(curve) && !kw_curve_is_closed(curve));
  CHECK_OK(kw_curve_to_bezier(curve, controls, weights));
  for (int i = 0; i < 8; i++) CHECK_NEAR(controls[i], ZIGZAG[i], 1e-15);
  CHECK(weights[0] == 1 && weights[3] == 1);
  const double powers[] = {0, 0, 3, 3, 0, -6, 0, 4};
  CHECK_OK(kw_curve_to_power(curve, controls));
  for (int i = 0; i < 8; i++) CHECK_NEAR(controls[i], powers[i], 1e-14);
  BAD(kw_curve_as_closed(curve, 1, &refused), "ends");
  kw_curve_free(curve);
}

static void arcs(void) {
  const double sweeps[] = {1e-9, PI / 2, PI / 2 + 1e-9, -PI, 3 * PI / 2, -5, 2 * PI};
  const size_t pieces[] = {1, 1, 2, 2, 3, 4, 4};
  for (size_t i = 0; i < COUNT(sweeps); i++) {
    in_case("sweep %g", sweeps[i]);
    kw_curve *arc = unit_arc(sweeps[i]);
    CHECK(kw_curve_piece_count(arc) == pieces[i] && kw_curve_degree(arc) == 2);
    CHECK(end_of(arc) == fabs(sweeps[i]) && kw_curve_is_closed(arc) == (sweeps[i] == 2 * PI));
    for (size_t j = 0; j <= 2 * pieces[i]; j++) {
      double angle = sweeps[i] * (double)j / (double)(2 * pieces[i]);
      CHECK_POINT(derivative_at(arc, 0, fabs(angle)), cos(angle), sin(angle), 2e-15);
    }
    kw_curve_free(arc);
  }
}

static void opening_and_closing(void) {
  in_case("circle");
  kw_curve *circle = unit_arc(2 * PI), *open, *closed;
  CHECK_OK(kw_curve_as_closed(circle, 0, &open));
  CHECK_OK(kw_curve_as_closed(open, 2, &closed));
  CHECK(kw_curve_is_closed(circle) == 1 && kw_curve_is_closed(open) == 0 && kw_curve_is_closed(closed) == 1);
  CHECK_FAILS(KW_ERR_DOMAIN, kw_curve_eval(open, NUMBERS(7), 1, controls), "7");
  CHECK_FAILS(KW_ERR_UNSUPPORTED, kw_curve_to_power(circle, controls), "rational");
  CHECK_OK(kw_curve_to_bezier(circle, controls, weights));
  CHECK_POINT(((point){controls[2], controls[3]}), 1, 1, 1e-15);
  CHECK_NEAR(weights[1] / sqrt(weights[0] * weights[2]), sqrt(0.5), 1e-15);
  kw_curve_free(circle);
  kw_curve_free(open);
  kw_curve_free(closed);
}

static void knots_stand_as_seldom_as_they_can(void) {
  const size_t expected[] = {7 + 2, 2 * 7, 2 * 7};
  for (int32_t scheme = 0; scheme <= KW_SCHEME_CATMULL_ROM; scheme++) {
    in_case("export of scheme %d", scheme);
    size_t count = 0;
    kw_curve *curve = fit_plane(SCATTER, 7, FIT(.scheme = scheme));
    CHECK_OK(kw_curve_to_nurbs(curve, controls, NULL, knots, 32, &count));
    CHECK(count == expected[scheme] && knots[0] == 0 && knots[3] == 0 && knots[4] == break_at(curve, 1));
    CHECK(knots[count] == end_of(curve) && knots[count + 3] == end_of(curve));
    kw_curve_free(curve);
  }
}

static void rational_form_is_split(void) {
  in_case("rational form");
  kw_curve *curve;
  CHECK_OK(kw_curve_from_rational(CIRCLE_F, 2, CIRCLE_G, 2, 2, -3, 3, &curve));
  size_t pieces = kw_curve_piece_count(curve);
  if (CHECK(pieces > 1 && pieces <= 10) && CHECK_OK(kw_curve_to_bezier(curve, controls, weights)))
    for (size_t i = 0; i < 3 * pieces; i++) CHECK(weights[i] > 0);
  CHECK_POINT(derivative_at(curve, 0, 2), -0.6, 0.8, 1e-15);
  kw_curve_free(curve);
}

int main(void) {
  bad_nurbs();
  bad_arcs();
  bad_polynomials();
  equal_weights_and_short_knots();
  arcs();
  opening_and_closing();
  knots_stand_as_seldom_as_they_can();
  rational_form_is_split();
  return exit_status();
}
