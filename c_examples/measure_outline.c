/* Measures an outline, such as a leaf's or a cell's, from a few points clicked on an image. */
#include <knotwork.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  /* Pixels, in order around a leaf from its tip. The double click at (118, 204) is merged. */
  const double clicks[][2] = {{412, 150}, {350, 196}, {270, 226}, {188, 228}, {118, 204}, {119, 204},
                              {78, 152},  {112, 98},  {186, 72},  {272, 78},  {348, 108}};
  const double mm_per_pixel = 0.2;
  const kw_constraint tip = {0, KW_CONSTRAINT_CORNER, NULL};

  kw_fit_options options = {0};
  options.size = sizeof options;
  options.closed = 1;
  options.merge_distance = 2;
  options.constraints = &tip;
  options.constraint_count = 1;

  kw_curve *outline;
  double perimeter, area, centroid[2], curvature;
  int failed = kw_fit(clicks[0], sizeof clicks / sizeof *clicks, 2, &options, &outline) ||
               kw_curve_length(outline, &perimeter) || kw_curve_area(outline, &area, centroid) ||
               kw_curve_average_curvature(outline, &curvature);
  kw_curve_free(outline);
  if (failed) {
    fprintf(stderr, "%s\n", kw_last_error());
    return EXIT_FAILURE;
  }

  /* The area's sign tells which way round the points were clicked. */
  printf("perimeter          %.2f mm\n", perimeter * mm_per_pixel);
  printf("area               %.2f mm^2\n", (area < 0 ? -area : area) * mm_per_pixel * mm_per_pixel);
  printf("centroid           pixel (%.1f, %.1f)\n", centroid[0], centroid[1]);
  printf("average curvature  %.4f per mm\n", curvature / mm_per_pixel);
  return EXIT_SUCCESS;
}
