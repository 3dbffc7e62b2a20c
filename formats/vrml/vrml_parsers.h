#pragma once

#include <charconv>

#include "formats/text/numbers.h"
#include "formats/vrml/vrml_tree.h"
#include "renderer/core/progress.h"

namespace durer {

/// All of these set the file's root, and throw FileError. The first is for VRML, and for X3D's classic encoding.
void parse_vrml(std::istream& stream, bool is_version_1, VrmlFile& file, VrmlTree& tree, Progress& progress);
void parse_x3d(std::istream& stream, VrmlFile& file, VrmlTree& tree, Progress& progress);

/// In VRML 1.0, a node sets state for those that follow it. Replaces the root with the same scene in 2.0's nodes.
void convert_from_vrml1(VrmlFile& file, VrmlTree& tree);

/// Parses a decimal or hexadecimal number, or returns NaN.
inline double vrml_number(std::string_view text) {
  uint32_t value = 0;
  if (text.size() < 3 || text[0] != '0' || to_lower(text[1]) != 'x') return number_in(text);
  std::from_chars(text.data() + 2, text.data() + text.size(), value, 16);
  return value;
}

}  // namespace durer
