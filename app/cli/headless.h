// --output, --info and --benchmark: no window, no display.
#pragma once

#include <ostream>

#include "app/cli/options.h"

namespace durer {

/// Throws FileError.
void run_headless(const Options& options, ThreadPool& pool, std::ostream& out, std::ostream& messages);

}  // namespace durer
