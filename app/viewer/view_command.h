#pragma once

#include "app/viewer/viewer.h"

namespace durer {

/// The files and flags that show what the viewer now shows. Objects moved in the overlay have no flag.
std::vector<std::string> view_arguments(const Viewer& viewer);

/// Puts them in viewer.notices.copied, as a command for this system's shell.
void copy_view(Viewer& viewer);

}  // namespace durer
