/* Moves a spline's knots to where its energy is least, and prints knots and energy before and after.
 * Usage: least_energy [file]. Without a file it fits a NACA section. */
#include <knotwork.h>

#include "point_file.h"

enum { MAX_ROWS = 13 };

static kw_status compare_knots(const kw_curve *chord, const kw_curve *optimal, size_t count, double *knots) {
  double *before = knots, *after = knots + count;
  kw_status status;
  if ((status = kw_curve_point_params(chord, before, count, &count))) return status;
  if ((status = kw_curve_point_params(optimal, after, count, &count))) return status;

  size_t rows = count < MAX_ROWS ? count : MAX_ROWS;
  printf("Knots of %zu of the %zu points:\n%8s %14s %14s\n", rows, count, "point", "chord", "least energy");
  for (size_t row = 0; row < rows; row++) {
    size_t i = row * (count - 1) / (rows - 1);
    printf("%8zu %14.7g %14.7g\n", i, before[i], after[i]);
  }
  return KW_OK;
}

int main(int argc, char **argv) {
  point_list points = load_points(argc > 1 ? argv[1] : NULL);
  if (!points.xyz) return EXIT_FAILURE;

  kw_fit_options fit = {0};
  fit.size = sizeof fit;
  fit.closed = is_loop(points);
  kw_optimize_report report = {0};
  report.size = sizeof report;

  kw_curve *chord = NULL, *optimal = NULL;
  double *knots = malloc(2 * points.count * sizeof *knots);
  int failed = !knots || kw_fit(points.xyz, points.count, points.dim, &fit, &chord) ||
               kw_fit_optimal(points.xyz, points.count, points.dim, &fit, NULL, &optimal, &report) ||
               compare_knots(chord, optimal, points.count, knots);
  if (failed) {
    fprintf(stderr, "%s\n", knots ? kw_last_error() : "out of memory");
  } else {
    printf("%8s %14.7g %14.7g\n", "energy", report.initial_energy, report.energy);
    printf("%s after %zu iterations\n", report.converged ? "Converged" : "Stopped", report.iterations);
  }
  kw_curve_free(chord);
  kw_curve_free(optimal);
  free(knots);
  free(points.xyz);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
