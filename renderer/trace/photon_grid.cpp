#include "renderer/trace/photon_grid.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace durer {

uint32_t PhotonGrid::bucket_of(const glm::ivec3& cell) const {
  const glm::uvec3 bits(cell);
  return (bits.x + ((bits.y * 0x9E3779B1U + bits.z * 0x85EBCA6BU) >> 7)) & bucket_mask_;
}

void PhotonGrid::fill(std::span<const std::vector<Photon>> batches, float radius) {
  radius_ = std::max(radius, 1e-6F);
  size_t count = 0;
  for (const std::vector<Photon>& batch : batches) count += batch.size();
  for (bucket_mask_ = 255; bucket_mask_ < count;) bucket_mask_ = 2 * bucket_mask_ + 1;
  starts_.assign(size_t{bucket_mask_} + 3, 0);
  for (const std::vector<Photon>& batch : batches) {
    for (const Photon& photon : batch) ++starts_[bucket_of(cell_of(photon.position)) + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  photons_.resize(count);
  for (const std::vector<Photon>& batch : batches) {
    for (const Photon& photon : batch) photons_[starts_[bucket_of(cell_of(photon.position)) + 1]++] = photon;
  }
}

vec3 PhotonGrid::irradiance(const vec3& position, const vec3& face_normal) const {
  vec3 sum(0);
  if (photons_.empty()) return sum;
  const glm::ivec3 first = cell_of(position - radius_);
  const float per_radius_squared = 1 / (radius_ * radius_);
  std::array<uint32_t, 8> buckets{};
  for (int i = 0; i < 8; ++i) {
    buckets[i] = bucket_of(first + glm::ivec3(i & 1, i >> 1 & 1, i >> 2));
    if (std::find(buckets.begin(), buckets.begin() + i, buckets[i]) != buckets.begin() + i) continue;
    for (uint32_t k = starts_[buckets[i]]; k < starts_[buckets[i] + 1]; ++k) {
      const Photon& photon = photons_[k];
      const vec3 offset = photon.position - position;
      // The Epanechnikov kernel blurs half as much as a box kernel.
      const float weight = std::max(1 - glm::dot(offset, offset) * per_radius_squared, 0.0F);
      sum += photon.power * (glm::dot(photon.face_normal, face_normal) > 0.5F ? weight : 0);
    }
  }
  return sum * static_cast<float>(2 * per_radius_squared / kPi);
}

}  // namespace durer
