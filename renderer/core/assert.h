// Checks of internal invariants. A failure is a bug in Durer, never a result of bad input.
#pragma once

/// Aborts with a message unless the condition holds. It is active in every build, so keep it out of inner loops.
#define DURER_ASSERT(condition) \
  ((condition) ? static_cast<void>(0) : ::durer::assertion_failed(#condition, __FILE__, __LINE__))

namespace durer {

[[noreturn]] void assertion_failed(const char* condition, const char* file, int line);

/// Returns true if invariants that take a pass over a whole model are checked. They are in the test programs, under
/// the sanitizers and in fuzzing.
bool slow_checks_enabled();
/// Enables those checks. Call this before any other thread starts.
void enable_slow_checks();

}  // namespace durer
