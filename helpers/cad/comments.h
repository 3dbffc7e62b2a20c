// Removes the comments that STEP and IGES allow, some of which Open CASCADE rejects or misreads.
#pragma once

#include <string>

namespace durer::helper {

std::string without_step_comments(std::string text);

/// In IGES, a comment may follow the record delimiter of an entity's parameters (IGES 5.3, 2.2.4.5.3). A file whose
/// lines do not have the standard's columns is returned unchanged.
std::string without_iges_comments(std::string text);

}  // namespace durer::helper
