#pragma once

#include "app/viewer/viewer.h"

namespace durer {

/// Returns the files and flags that reproduce the current view. There is no flag for objects that were moved in the
/// overlay.
std::vector<std::string> view_arguments(const Viewer& viewer);

/// Puts those arguments in viewer.notices.copied, as a command for this system's shell.
void copy_view(Viewer& viewer);

}  // namespace durer
