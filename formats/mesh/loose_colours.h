// Colours whose scale nothing declares. It may be 0 to 1, 255 or 65535, and only the whole file can tell.
#pragma once

#include "formats/mesh/plain_mesh.h"

namespace durer {

class LooseColours {
 public:
  void add(uint32_t vertex, const dvec3& value) {
    const vec3 colour = glm::all(glm::greaterThanEqual(value, dvec3(0))) ? vec3(glm::min(value, 65535.0)) : vec3(0);
    largest_ = std::max(largest_, brightest(colour));
    entries_.push_back({vertex, colour});
  }

  /// Whether there are none but black, which is what a scanner with no camera writes.
  [[nodiscard]] bool are_blank() const { return largest_ == 0; }

  /// Gives them to the mesh, and forgets them. Without `may_be_fractions`, 1 is the darkest step of a byte.
  void apply(PlainMesh& mesh, bool may_be_fractions = true) {
    constexpr float kLargestFraction = 1.5F;  // filters overshoot a little
    const float whole = may_be_fractions && largest_ <= kLargestFraction ? 1 : largest_ > 255 ? 65535 : 255;
    for (const Entry& entry : entries_)
      mesh.set_colour_of(entry.vertex, pack_rgba(glm::min(entry.colour / whole, 1.0F)));
    *this = {};
  }

 private:
  struct Entry {
    uint32_t vertex;
    vec3 colour;
  };

  std::vector<Entry> entries_;
  float largest_ = 0;
};

}  // namespace durer
