/* Turns a NURBS circle and a free-form NURBS into cubic Beziers, and prints them as SVG paths.
 * Usage: nurbs_to_svg > curves.svg */
#include <knotwork.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double TOLERANCE = 0.05;

/* Returns NULL, or what went wrong. */
static const char *print_path(const kw_curve *nurbs, const char *colour) {
  kw_approx_report report = {0};
  report.size = sizeof report;
  kw_curve *cubics;
  if (kw_curve_to_polynomial(nurbs, TOLERANCE, NULL, &cubics, &report)) return kw_last_error();

  size_t pieces = kw_curve_piece_count(cubics);
  double *controls = malloc(pieces * 4 * 2 * sizeof *controls);
  const char *fault = !controls ? "out of memory" : kw_curve_to_bezier(cubics, controls, NULL) ? kw_last_error() : NULL;
  if (!fault) {
    printf("  <!-- %zu cubics, within %.3g of the NURBS -->\n", pieces, report.error_bound);
    printf("  <path stroke=\"%s\" d=\"M %.9g %.9g", colour, controls[0], controls[1]);
    for (const double *p = controls; p < controls + 8 * pieces; p += 8)
      printf("\n    C %.9g %.9g %.9g %.9g %.9g %.9g", p[2], p[3], p[4], p[5], p[6], p[7]);
    printf("%s\"/>\n", kw_curve_is_closed(cubics) ? " Z" : "");
  }
  free(controls);
  kw_curve_free(cubics);
  return fault;
}

int main(void) {
  const double w = sqrt(0.5);
  const double circle_points[] = {180, 100, 180, 180, 100, 180, 20, 180, 20, 100, 20, 20, 100, 20, 180, 20, 180, 100};
  const double circle_weights[] = {1, w, 1, w, 1, w, 1, w, 1};
  const double circle_knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
  const double wave_points[] = {220, 170, 240, 10, 320, 20, 330, 190, 420, 180, 400, 40, 480, 30};
  const double wave_weights[] = {1, 2, 0.6, 3, 1, 0.8, 1};
  const double wave_knots[] = {0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4};

  kw_curve *circle = NULL, *wave = NULL;
  const char *fault = NULL;
  if (kw_curve_from_nurbs(circle_points, 9, 2, 2, circle_weights, circle_knots, 12, &circle) ||
      kw_curve_from_nurbs(wave_points, 7, 2, 3, wave_weights, wave_knots, 11, &wave)) {
    fault = kw_last_error();
  } else {
    puts("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 500 200\" fill=\"none\" stroke-width=\"2\">");
    fault = print_path(circle, "steelblue");
    if (!fault) fault = print_path(wave, "firebrick");
    puts("</svg>");
  }
  if (fault) fprintf(stderr, "%s\n", fault);
  kw_curve_free(circle);
  kw_curve_free(wave);
  return fault ? EXIT_FAILURE : EXIT_SUCCESS;
}
