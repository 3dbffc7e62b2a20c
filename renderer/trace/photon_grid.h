// Photons in a hashed grid, for estimates of one radius.
#pragma once

#include <span>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

struct Photon {
  vec3 position;
  vec3 face_normal;  ///< The normal of the side that the photon landed on.
  vec3 power;
};

class PhotonGrid {
 public:
  void fill(std::span<const std::vector<Photon>> batches, float radius);

  /// Estimates the irradiance from the photons within the radius that landed on a surface facing the same way.
  [[nodiscard]] vec3 irradiance(const vec3& position, const vec3& face_normal) const;

 private:
  /// Cells that are neighbours in x have consecutive buckets.
  [[nodiscard]] uint32_t bucket_of(const glm::ivec3& cell) const;
  [[nodiscard]] glm::ivec3 cell_of(const vec3& position) const { return glm::floor(position / (2 * radius_)); }

  std::vector<Photon> photons_;
  std::vector<uint32_t> starts_;
  uint32_t bucket_mask_ = 0;
  float radius_ = 1;
};

}  // namespace durer
