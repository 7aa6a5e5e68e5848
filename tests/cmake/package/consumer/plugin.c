#include <knotwork.h>

const char *plugin_version(void) { return kw_version(); }
