/* The header alone, twice, as C or as C++. Linking shows that the names are not mangled. */
#include <knotwork.h>

int main(void) {
  const double points[] = {0, 0, 3, 4};
  double length = 0;
  kw_curve *curve;
  kw_status status = kw_fit(points, 2, 2, NULL, &curve);
  if (status == KW_OK) status = kw_curve_length(curve, &length);
  kw_curve_free(curve);
  return status != KW_OK || length < 4.999999 || length > 5.000001;
}
