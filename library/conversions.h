// Conversions between the public interface's types and the renderer's.
#pragma once

#include <mutex>
#include <stdexcept>

#include "durer/durer.h"
#include "renderer/environment/environment_map.h"
#include "renderer/scene/scene.h"

namespace durer {

struct api::detail::TextureData {
  std::shared_ptr<const durer::Texture> texture;
  Coverage coverage;
};

struct api::detail::MeshData {
  explicit MeshData(durer::Scene loaded)
      : scene(std::move(loaded)), bounds(scene.bounds()), warnings(scene.warnings()) {}

  /// Returns the scene with LODs, which are built on the first call. Throws Cancelled.
  const durer::Scene& with_lods(ThreadPool& pool, durer::Progress& progress) const;
  /// Returns the scene with its point clouds as ordinary primitives, which a user's shader can draw. It is built on the
  /// first call.
  const durer::Scene& as_clusters(ThreadPool& pool, durer::Progress& progress) const;

  /// One model, or those of a scene list.
  durer::Scene scene;
  DBox bounds;
  std::vector<std::string> warnings;
  /// The vertices exactly as the user gave them, for a vertex shader. This is empty for a mesh from a file.
  std::vector<api::Vertex> vertices;
  /// For a posed mesh, the mesh as it was loaded, whose LODs it shares.
  std::shared_ptr<const MeshData> unposed;

 private:
  mutable std::mutex mutex_;
  mutable std::optional<durer::Scene> with_lods_;
  mutable std::optional<durer::Scene> as_clusters_;
};

struct api::detail::ProgressData {
  durer::Progress progress;
};

struct api::detail::EnvironmentData {
  std::shared_ptr<const EnvironmentMap> map;
};

inline vec3 inner(api::Vec3 v) { return {v.x, v.y, v.z}; }
inline api::Vec3 outer(const vec3& v) { return {v.x, v.y, v.z}; }

inline dmat4 inner(const api::Mat4& matrix) {
  dmat4 result(1);
  for (int c = 0; c < 4; ++c)
    result[c] = {matrix.columns[c].x, matrix.columns[c].y, matrix.columns[c].z, matrix.columns[c].w};
  return result;
}

inline api::Mat4 outer(const mat4& matrix) {
  api::Mat4 result;
  for (int c = 0; c < 4; ++c) result.columns[c] = {matrix[c].x, matrix[c].y, matrix[c].z, matrix[c].w};
  return result;
}

inline void require(bool holds, const char* what) {
  if (!holds) throw std::invalid_argument(std::string("durer: ") + what);
}

/// Starting threads only pays for large work.
inline int threads_for(size_t elements) { return elements > 100'000 ? 0 : 1; }

}  // namespace durer
