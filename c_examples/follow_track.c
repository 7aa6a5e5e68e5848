/* Sets markers at equal spacing along a track, and finds how far along and off it a vehicle is. */
#include <knotwork.h>
#include <stdio.h>
#include <stdlib.h>

enum { MARKERS = 8, FIXES = 3 };

static kw_status print_markers(const kw_curve *track) {
  double lap, markers[MARKERS][2];
  kw_status status;
  if ((status = kw_curve_length(track, &lap))) return status;
  if ((status = kw_curve_resample(track, MARKERS, markers[0], NULL))) return status;

  printf("A lap is %.1f m.\n", lap);
  for (int i = 0; i < MARKERS; i++)
    printf("marker at %6.1f m: (%6.1f, %6.1f)\n", lap * i / MARKERS, markers[i][0], markers[i][1]);
  return KW_OK;
}

static kw_status print_positions(const kw_curve *track) {
  const double fixes[FIXES][2] = {{150, 4}, {395, 120}, {60, 190}};
  double params[FIXES], off[FIXES], along[FIXES], nearest[FIXES][2], heading[FIXES][2];
  kw_status status;
  if ((status = kw_curve_closest(track, fixes[0], FIXES, params, off))) return status;
  if ((status = kw_curve_lengths_at(track, params, FIXES, along))) return status;
  if ((status = kw_curve_eval(track, params, FIXES, nearest[0]))) return status;
  if ((status = kw_curve_derivative(track, 1, params, FIXES, heading[0]))) return status;

  for (int i = 0; i < FIXES; i++) {
    double side = heading[i][0] * (fixes[i][1] - nearest[i][1]) - heading[i][1] * (fixes[i][0] - nearest[i][0]);
    printf("(%3.0f, %3.0f) is %6.1f m along, %4.1f m to the %s\n", fixes[i][0], fixes[i][1], along[i], off[i],
           side > 0 ? "left" : "right");
  }
  return KW_OK;
}

int main(void) {
  /* The centre line in metres, surveyed at uneven steps. */
  const double survey[][2] = {{0, 0},     {120, -5},  {300, 0},  {385, 45},  {390, 140}, {310, 175},
                              {230, 120}, {150, 135}, {70, 200}, {-30, 160}, {-55, 60}};
  kw_fit_options options = {0};
  options.size = sizeof options;
  options.closed = 1;

  kw_curve *track;
  int failed = kw_fit(survey[0], sizeof survey / sizeof *survey, 2, &options, &track) || print_markers(track) ||
               print_positions(track);
  if (failed) fprintf(stderr, "%s\n", kw_last_error());
  kw_curve_free(track);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
