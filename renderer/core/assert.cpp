#include "renderer/core/assert.h"

#include <cstdio>
#include <cstdlib>

namespace durer {
namespace {

#ifdef DURER_SANITIZED
bool g_slow_checks = true;
#else
bool g_slow_checks = false;
#endif

}  // namespace

void assertion_failed(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "durer: internal error at %s:%d: the assertion `%s` failed. Please report this.\n", file, line,
               condition);
  std::abort();
}

bool slow_checks_enabled() { return g_slow_checks; }
void enable_slow_checks() { g_slow_checks = true; }

}  // namespace durer
