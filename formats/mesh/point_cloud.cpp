#include "formats/mesh/point_cloud.h"

#include <algorithm>

#include "formats/format.h"

namespace durer {

void PointCloud::set_intensity(double intensity) {
  intensities_.resize(mesh_.vertex_count());
  intensities_.back() = std::abs(intensity) < 1e30 ? static_cast<float>(intensity) : 0;
}

bool PointCloud::show_intensities() {
  constexpr size_t kOneIn = 50;     // of the points at either end may be out of range, as reflectors are
  constexpr float kDarkest = 0.3F;  // which still shows against the background
  if (intensities_.empty()) return false;
  std::vector<float> sorted = intensities_;
  const auto ranked = [&](size_t rank) {
    std::nth_element(sorted.begin(), sorted.begin() + static_cast<std::ptrdiff_t>(rank), sorted.end());
    return sorted[rank];
  };
  const float low = ranked(sorted.size() / kOneIn);
  const float high = ranked(sorted.size() - 1 - sorted.size() / kOneIn);
  for (uint32_t i = 0; i < intensities_.size() && high > low; ++i)
    mesh_.set_colour_of(
        i, pack_rgba(vec3(glm::mix(kDarkest, 1.0F, std::clamp((intensities_[i] - low) / (high - low), 0.0F, 1.0F)))));
  return high > low;
}

Asset PointCloud::finish(const std::filesystem::path& path, ThreadPool& pool, Progress& progress) && {
  Asset asset{.name = display_name(path.filename()), .up = kZUp, .materials = {{}}};
  if (!colours_.are_blank() || show_intensities()) asset.materials.front().diffuse = vec3(1);
  if (!colours_.are_blank()) colours_.apply(mesh_);
  release(intensities_);
  std::move(mesh_).finish(asset, false, pool, progress);
  asset.warnings = warnings_.messages();
  return asset;
}

}  // namespace durer
