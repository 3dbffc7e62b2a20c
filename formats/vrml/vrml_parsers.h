#pragma once

#include "formats/vrml/vrml_tree.h"
#include "renderer/core/progress.h"

namespace durer {

/// All of these throw FileError. The first is for VRML 1.0 and 2.0, and for X3D's classic encoding.
VrmlTree parse_vrml(std::istream& stream, const std::string& file, Progress& progress);
VrmlTree parse_x3d(std::istream& stream, const std::string& file, Progress& progress);

/// In VRML 1.0, a node sets state for those that follow it. Replaces the root with the same scene in 2.0's nodes.
void convert_from_vrml1(VrmlTree& tree, const std::string& file);

}  // namespace durer
