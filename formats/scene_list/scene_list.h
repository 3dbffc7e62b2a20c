// A .scene file: one object a line, with an optional texture and placement. docs/formats.md has the format.
#pragma once

#include <istream>

#include "renderer/scene/scene.h"

namespace durer {

inline constexpr int kSceneListVersion = 1;

struct SceneListEntry {
  std::string model;
  std::string texture;
  Placement placement;
  uint64_t line = 0;
};

/// Throws FileError at the first line that cannot be read.
std::vector<SceneListEntry> parse_scene_list(std::istream& stream, const std::string& file);

}  // namespace durer
