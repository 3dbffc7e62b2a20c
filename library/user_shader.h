// Runs a user's program through the same batch interface as the built-in shaders.
#pragma once

#include "library/conversions.h"
#include "shaders_cpu/shaders.h"

namespace durer {

api::detail::ProgramKind kind_of(const api::detail::Program& program);

/// What a program sees of the scene, and of the model that it shades. All of it must outlive the shader.
struct UserShaderContext {
  const api::Scene& scene;
  const api::detail::MeshData& mesh;
  /// The transform from the model's asset to the coordinates of the user's Mesh.
  dmat4 placement;
  api::Transforms transforms;
};

std::unique_ptr<Shader> make_user_shader(const api::detail::Program& program, const UserShaderContext& context,
                                         const Uniforms& uniforms);

}  // namespace durer
