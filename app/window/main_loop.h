#pragma once

#include "app/cli/options.h"

namespace durer {

/// Opens the window and returns when it is closed; in a web page, at once. Throws platform::NoDisplay.
void run_viewer(const Options& options, int threads);

}  // namespace durer
