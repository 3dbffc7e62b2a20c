// Between the public interface's types and the renderer's.
#pragma once

#include <stdexcept>

#include "durer/durer.h"
#include "renderer/scene/model.h"

namespace durer {

struct api::detail::TextureData {
  std::shared_ptr<const durer::Texture> texture;
  Coverage coverage;
};

struct api::detail::MeshData {
  Model model;
  /// As the user gave them, for a vertex shader to see exactly; empty for a mesh from a file.
  std::vector<api::Vertex> vertices;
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
