// Handles colours whose range is not declared. It may be 0 to 1, 255 or 65535, and only the whole file shows which.
#pragma once

#include "formats/mesh/plain_mesh.h"

namespace durer {

inline constexpr float kLargestColourFraction = 1.5F;  // Filters overshoot 1 slightly.

inline vec3 usable_colour(const dvec3& value) {
  return glm::all(glm::greaterThanEqual(value, dvec3(0))) ? vec3(glm::min(value, 65535.0)) : vec3(0);
}

/// Returns the value of full brightness. Unless `may_be_fractions` is set, 1 is the darkest step of a byte.
inline float whole_colour_for(float largest, bool may_be_fractions) {
  return may_be_fractions && largest <= kLargestColourFraction ? 1 : largest > 255 ? 65535 : 255;
}

class LooseColours {
 public:
  void add(uint32_t vertex, const dvec3& value) {
    const vec3 colour = usable_colour(value);
    largest_ = std::max(largest_, brightest(colour));
    entries_.push_back({vertex, colour});
  }

  /// Returns true if all colours are black, which is what a scanner without a camera writes.
  [[nodiscard]] bool are_blank() const { return largest_ == 0; }

  /// Moves the colours into the mesh.
  void apply(PlainMesh& mesh, bool may_be_fractions = true) {
    const float whole = whole_colour_for(largest_, may_be_fractions);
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
