/* Evaluation and geometry: domains, wrapping, signs and tolerances, against closed forms. */
#include "samples.h"

static double out[64];

static void bad_numbers(const kw_curve *open, const kw_curve *closed) {
  for (size_t i = 0; i < COUNT(BATCHES); i++) {
    const batch *query = &BATCHES[i];
    in_case("batch %zu", i);
    /* Past the first vector's worth, and alone: both paths must check. */
    double values[19] = {0};
    values[17] = NAN;
    CHECK_FAILS(KW_ERR_DATA, query->call(open, values, 19, out), query->input, "[17]", "NaN");
    CHECK_FAILS(KW_ERR_DATA, query->call(open, values + 17, 1, out), query->input, "[0]", "NaN");
    values[17] = INFINITY;
    CHECK_FAILS(KW_ERR_DATA, query->call(open, values, 19, out), query->input, "[17]", "inf");
    CHECK_FAILS(KW_ERR_DATA, query->call(closed, values, 19, out), query->input, "[17]", "inf");
    values[17] = -1e-13;
    CHECK_OK(query->call(open, values, 19, out));
    values[17] = 77.5;
    CHECK_OK(query->call(closed, values, 19, out));
    if (query->extrapolates) CHECK_OK(query->call(open, values, 19, out));
    else CHECK_FAILS(KW_ERR_DOMAIN, query->call(open, values, 19, out), query->input, "[17]", "77.5");
  }
  in_case("closest");
  CHECK_FAILS(KW_ERR_DATA, kw_curve_closest(open, NUMBERS(0, 0, 1, NAN), 2, out, NULL), "queries[1][1]", "NaN");
}

static void wrapping(const kw_curve *circle) {
  in_case("wrapping");
  CHECK_POINT(derivative_at(circle, 0, -PI / 2), 0, -1, 1e-15);
  CHECK_POINT(derivative_at(circle, 0, 5 * PI), -1, 0, 1e-14);
  CHECK_OK(kw_curve_lengths_at(circle, NUMBERS(0, 2 * PI, 3 * PI), 3, out));
  CHECK(out[0] == 0 && out[1] == length_of(circle));
  CHECK_NEAR(out[2], PI, 1e-11);
  CHECK_OK(kw_curve_params_at(circle, NUMBERS(length_of(circle), -PI / 2), 2, out));
  CHECK(out[0] == 2 * PI);
  CHECK_NEAR(out[1], 1.5 * PI, 1e-10);
}

static void pieces_and_their_continuation(void) {
  in_case("polyline");
  kw_curve *curve;
  size_t count;
  CHECK_OK(kw_curve_from_nurbs(ZIGZAG, 4, 2, 1, NULL, NUMBERS(0, 1, 2, 3), 4, &curve));
  CHECK_POINT(derivative_at(curve, 1, 1), 1, -1, 0);
  CHECK_POINT(derivative_at(curve, 1, 3), 1, 1, 0);
  CHECK_OK(kw_curve_extrapolate(curve, 0, NUMBERS(5, -2), 2, out));
  CHECK(out[0] == 5 && out[1] == 3 && out[2] == -2 && out[3] == -2);
  CHECK_OK(kw_curve_flatten(curve, 1e-3, out, 64, &count));
  CHECK(count == 4 && out[0] == 0 && out[1] == 1 && out[2] == 2 && out[3] == 3);
  CHECK_FAILS(KW_ERR_UNSUPPORTED, kw_curve_point_params(curve, out, 64, &count), "fit");
  kw_curve_free(curve);
}

static void resampling(const kw_curve *half, const kw_curve *circle) {
  in_case("resampling");
  CHECK_OK(kw_curve_resample(half, 1, out, out + 2));
  CHECK(out[0] == 1 && out[1] == 0 && out[2] == 0);
  CHECK_OK(kw_curve_resample(half, 4, out, NULL));
  CHECK_OK(kw_curve_resample(circle, 6, out + 8, NULL));
  for (int i = 0; i < 10; i++) {
    double angle = (i < 4 ? i : i - 4) * PI / 3;
    CHECK_POINT(((point){out[2 * i], out[2 * i + 1]}), cos(angle), sin(angle), 1e-10);
  }
  kw_curve *stamped =
      fit_plane(NUMBERS(0, 0, 3, 0), 2, FIT(.knots = KW_KNOTS_GIVEN, .params = NUMBERS(1e15, 1e15 + 1)));
  CHECK_OK(kw_curve_resample(stamped, 4, out, NULL));
  CHECK_NEAR(out[2], 1, 1e-11);
  kw_curve_free(stamped);
}

static void half_circle(double turn) {
  in_case("half circle turning %g", turn);
  kw_curve *half = unit_arc(turn * PI);
  CHECK_NEAR(curvature_at(half, 1), turn, 1e-14);
  CHECK_OK(kw_curve_average_curvature(half, out));
  CHECK_NEAR(out[0], 1, 1e-11);
  CHECK_OK(kw_curve_area(half, out, out + 1));
  CHECK_NEAR(out[0], turn * PI / 2, 1e-13);
  CHECK_POINT(((point){out[1], out[2]}), 0, turn * 4 / (3 * PI), 1e-13);
  CHECK_OK(kw_curve_closest(half, NUMBERS(0.1, -2 * turn), 1, out, out + 1));
  CHECK_POINT(((point){out[0], out[1]}), 0, hypot(0.9, 2), 1e-14);
  kw_curve_free(half);
}

static void parabola(void) {
  in_case("parabola");
  kw_curve *curve;
  CHECK_OK(kw_curve_from_power(NUMBERS(0, 0, 0, 1, -2, 0, 0, 1, 0), NUMBERS(0, 3), 1, 3, 2, &curve));
  CHECK_NEAR(energy_of(curve), 12, 1e-13);
  CHECK_NEAR(curvature_at(curve, 1), 2, 1e-14);
  CHECK_OK(kw_curve_bounds(curve, out, out + 3));
  CHECK_POINT(((point){out[1], out[4]}), -1, 3, 1e-14);
  CHECK_FAILS(KW_ERR_UNSUPPORTED, kw_curve_area(curve, out, NULL), "3");
  kw_curve_free(curve);
}

static void zero_speed_and_zero_area(void) {
  in_case("degenerate");
  kw_curve *curve;
  /* (t^2, t^4) traces y = x^2 from its vertex. */
  CHECK_OK(kw_curve_from_power(NUMBERS(0, 0, 0, 0, 1, 0, 0, 0, 0, 1), NUMBERS(0, 1), 1, 2, 4, &curve));
  CHECK_NEAR(curvature_at(curve, 0), 2, 1e-12);
  kw_curve_free(curve);
  curve = fit_plane(ZIGZAG, 4, NULL);
  CHECK_NEAR(area_of(curve), 0, 1e-14);
  CHECK_FAILS(KW_ERR_UNSUPPORTED, kw_curve_area(curve, out, out + 1), "centroid");
  kw_curve_free(curve);
}

static void flattening(const kw_curve *circle) {
  in_case("flattening");
  size_t count = 0;
  const double bad[] = {0, -1, NAN, INFINITY};
  for (size_t i = 0; i < COUNT(bad); i++)
    CHECK_FAILS(KW_ERR_ARGUMENT, kw_curve_flatten(circle, bad[i], NULL, 0, &count), "tolerance");
  CHECK_FAILS(KW_ERR_TOLERANCE, kw_curve_flatten(circle, 1e-20, NULL, 0, &count), "1e-20", "smallest");
  CHECK_OK(kw_curve_flatten(circle, 0.01, out, 64, &count));
  CHECK(count > 1 && out[0] == 0 && out[count - 1] == 2 * PI);
  for (size_t i = 1; i < count; i++) {
    point a = derivative_at(circle, 0, out[i - 1]), b = derivative_at(circle, 0, out[i]);
    CHECK(1 - hypot(a.x + b.x, a.y + b.y) / 2 <= 0.01);
  }
}

int main(void) {
  kw_curve *fitted = fit_plane(SCATTER, 7, NULL), *loop = fit_plane(SCATTER, 7, FIT(.closed = 1));
  kw_curve *half = unit_arc(PI), *circle = unit_arc(2 * PI);
  bad_numbers(fitted, loop);
  bad_numbers(half, circle);
  wrapping(circle);
  pieces_and_their_continuation();
  resampling(half, circle);
  half_circle(1);
  half_circle(-1);
  parabola();
  zero_speed_and_zero_area();
  flattening(circle);
  kw_curve_free(fitted);
  kw_curve_free(loop);
  kw_curve_free(half);
  kw_curve_free(circle);
  return exit_status();
}
