// Runs a user's program through the same batch interface as the built-in shaders.
#pragma once

#include "library/conversions.h"
#include "shaders_cpu/shaders.h"

namespace durer {

class UserShader final : public Shader {
 public:
  UserShader(const api::detail::Program& program, const api::detail::MeshData& mesh, const api::Transforms& transforms,
             const Uniforms& uniforms)
      : program_(program), mesh_(mesh), transforms_(transforms), uniforms_(uniforms) {}

  [[nodiscard]] bool has_vertex_stage() const override { return true; }
  [[nodiscard]] int varying_count() const override { return static_cast<int>(program_.varying_count()); }
  void shade_vertices(const VertexBatch& batch) const override;
  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override;
  void shade(const Surface& surface, FragmentBatch& batch) const override;

 private:
  [[nodiscard]] api::VertexInput input_of(const VertexBatch& batch, size_t index) const;

  const api::detail::Program& program_;
  const api::detail::MeshData& mesh_;
  api::Transforms transforms_;
  const Uniforms& uniforms_;
};

}  // namespace durer
