// Chooses a colour for the cap of each part of an assembly.
#pragma once

#include <map>
#include "renderer/scene/cutaway.h"

namespace durer {

class CapColours {
 public:
  /// Returns the linear colour of each node that the plane cuts, from the material and the vertex colours along most of
  /// the cut. A mesh that is not a batch has the one node kNoIndex.
  static std::map<uint32_t, vec3> along_cut(const ShownMesh& mesh);

  /// Returns a shade of a part's colour that differs from those of the previous parts of the same colour. Further grey
  /// parts, which are usually unpainted, get tints.
  vec3 distinct(const vec3& colour);

 private:
  std::map<Rgba, size_t> uses_;
};

}  // namespace durer
