/* The static library, as CMake links it, against closed forms. `cargo test` goes through the whole C API. */
#include <knotwork.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static int failures;

static void check(int passed, int line) {
  if (!passed) fprintf(stderr, "line %d failed; the last error is \"%s\"\n", line, kw_last_error());
  failures += !passed;
}

#define CHECK(condition) check(condition, __LINE__)

int main(void) {
  const double pi = acos(-1), center[] = {1, 2}, a[] = {2, 0}, b[] = {0, 2}, outside = 7;
  double length = 0, area = 0, point[2];
  kw_curve *circle, *half, *none;

  CHECK(kw_curve_from_arc(center, a, b, 2, 0, 2 * pi, &circle) == KW_OK);
  CHECK(kw_curve_length(circle, &length) == KW_OK && fabs(length - 4 * pi) < 1e-10);
  CHECK(kw_curve_area(circle, &area, point) == KW_OK && fabs(area - 4 * pi) < 1e-10 && fabs(point[1] - 2) < 1e-10);

  CHECK(kw_curve_from_arc(center, a, b, 2, 0, pi, &half) == KW_OK);
  CHECK(kw_curve_eval(half, &outside, 1, point) == KW_ERR_DOMAIN && strstr(kw_last_error(), "params[0]"));
  CHECK(kw_fit((double[]){0, 0, 1, NAN}, 2, 2, NULL, &none) == KW_ERR_DATA && !none);
  CHECK(strstr(kw_last_error(), "points[1][1]") != NULL);

  kw_curve_free(circle);
  kw_curve_free(half);
  return failures != 0;
}
