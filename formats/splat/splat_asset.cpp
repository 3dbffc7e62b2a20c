#include "formats/splat/splat_asset.h"

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/files/names.h"
#include "formats/files/preview.h"
#include "formats/mesh/asset_builder.h"
#include "renderer/core/text.h"

namespace durer {

SplatBuilder start_splats(uint64_t count, int degree, const std::string& file, const Warnings& warnings) {
  if (count == 0) refuse_as_empty(file, warnings);
  if (count > kMaxSplats) throw FileError(file, "it has more splats than the limit of " + with_thousands(kMaxSplats));
  return {static_cast<uint32_t>(count), degree};
}

int degree_of_values(size_t values) {
  int degree = kMaxSplatDegree;
  while (harmonic_values(degree) > values) --degree;
  return degree;
}

vec4 with_largest_component(const vec3& others, uint32_t largest) {
  vec4 whole(std::sqrt(std::max(1 - glm::dot(others, others), 0.0F)));
  for (int i = 0; i < 3; ++i) whole[i < static_cast<int>(largest) ? i : i + 1] = others[i];
  return whole;
}

void drop_unusable_splats(SplatBuilder& splats, const std::string& file, Warnings& warnings) {
  if (const uint32_t dropped = splats.remove_unusable(); dropped > 0)
    warnings.add("splat", file, 0,
                 "splats with a value that is not a usable number are skipped: " + with_thousands(dropped));
  if (splats.count() == 0) refuse_as_empty(file, warnings);
}

Asset splat_asset(SplatBuilder splats, const std::filesystem::path& path, const dvec3& up, Preview* preview,
                  Warnings& warnings, ThreadPool& pool, Progress& progress) {
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;
  asset.up = up;
  asset.materials.emplace_back().diffuse = vec3(1);
  asset.statistics.vertices = splats.count();
  drop_unusable_splats(splats, builder.file(), warnings);
  for (size_t i = 0; i < splats.count(); ++i) asset.bounds.add(dvec3(splats.point(i).position));
  if (preview != nullptr) {
    preview->begin(asset.name, up);
    preview->add_vertices(splats.count(), [&](size_t i) {
      return Preview::Sample{splats.point(i).position, splats.point(i).word | pack_rgba(0, 0, 0)};
    });
    preview->end_vertices();
  }
  builder.set_geometry(std::move(splats).finish(pool, progress));
  return std::move(builder).finish();
}

}  // namespace durer
