/* The entry point. A request names a `source`, which makes a curve, and a `query`, which answers from it. */
#include "gateway.h"

#include <string.h>

kw_curve *held;

void hold(kw_curve *curve) {
  kw_curve_free(held);
  held = curve;
}

static void release(void) { hold(NULL); }

static kw_status version(call *c) {
  put(c, "version", mxCreateString(kw_version()));
  return KW_OK;
}

static kw_status set_threads(call *c) {
  /* The setting lives in this file's memory, which `clear all` would otherwise unload. */
  size_t threads = get_count(c, "threads");
  if (threads != 1 && !mexIsLocked()) mexLock();
  if (threads == 1 && mexIsLocked()) mexUnlock();
  kw_set_threads(threads);
  return KW_OK;
}

static const struct {
  const char *name;
  operation *run;
} operations[] = {
    {"version", version},
    {"set_threads", set_threads},
    {"fit", make_fit},
    {"from_power", make_from_power},
    {"from_nurbs", make_from_nurbs},
    {"from_arc", make_from_arc},
    {"from_rational", make_from_rational},
    {"interpolate_rational", make_interpolant},
    {"describe", query_describe},
    {"eval", query_eval},
    {"energy", query_energy},
    {"length", query_length},
    {"lengths_at", query_lengths_at},
    {"params_at", query_params_at},
    {"resample", query_resample},
    {"closest", query_closest},
    {"curvature", query_curvature},
    {"average_curvature", query_average_curvature},
    {"area", query_area},
    {"bounds", query_bounds},
    {"flatten", query_flatten},
    {"to_nurbs", query_to_nurbs},
    {"to_bezier", query_to_bezier},
    {"to_power", query_to_power},
    {"to_polynomial", query_to_polynomial},
};

static kw_status run(call *c, const char *field) {
  char name[32] = "";
  if (!has(c, field)) return KW_OK;
  mxGetString(mxGetField(c->request, 0, field), name, sizeof name);
  for (size_t i = 0; i < sizeof operations / sizeof *operations; i++) {
    if (strcmp(name, operations[i].name) == 0) return operations[i].run(c);
  }
  require(false, field);
  return KW_ERR_INTERNAL;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  mexAtExit(release);
  release();
  require(nlhs <= 1 && nrhs == 1 && mxIsStruct(prhs[0]) && mxGetNumberOfElements(prhs[0]) == 1, "request");
  call c = {prhs[0], mxCreateStructMatrix(1, 1, 0, NULL)};
  kw_status status = run(&c, "source");
  if (status == KW_OK) status = run(&c, "query");
  release();
  if (status != KW_OK) {
    put(&c, "status", mxCreateString(kw_status_name(status)));
    put(&c, "message", mxCreateString(kw_last_error()));
  }
  plhs[0] = c.reply;
}
