#pragma once

#include "app/cli/options.h"

namespace durer {

/// Opens the window and returns when it is closed. Throws platform::NoDisplay.
void run_viewer(const Options& options, ThreadPool& pool);

}  // namespace durer
