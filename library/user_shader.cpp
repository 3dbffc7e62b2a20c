#include "library/user_shader.h"

#include <algorithm>
#include <utility>

#include "renderer/lighting/shadow_map.h"
#include "shaders_cpu/surface_values.h"

namespace durer {
namespace {

using api::detail::Program;
using api::detail::ProgramKind;

static_assert(api::kMostVaryings == FragmentBatch::kMaxVaryings && api::kMostSceneLights == kMaxLights);

constexpr SurfaceUse kColourAndOpacity{.colour = true, .blending = true};

class MarkedProgram final : public Program {
 public:
  MarkedProgram(std::shared_ptr<const Program> program, ProgramKind own_kind)
      : kind(own_kind), program_(std::move(program)) {}

  [[nodiscard]] size_t varying_count() const override { return program_->varying_count(); }
  [[nodiscard]] bool is_see_through() const override { return program_->is_see_through(); }
  void shade_vertices(std::span<const api::VertexInput> vertices, const api::Transforms& transforms, api::Vec4* clip,
                      float* varyings) const override {
    program_->shade_vertices(vertices, transforms, clip, varyings);
  }
  void shade_fragments(const api::detail::FragmentArrays& arrays) const override { program_->shade_fragments(arrays); }

  ProgramKind kind;

 private:
  std::shared_ptr<const Program> program_;
};

/// The fragment stage, which both kinds of shader share.
class UserShader : public Shader {
 public:
  UserShader(const Program& program, const UserShaderContext& context, const Uniforms& uniforms)
      : program_(program), context_(context), uniforms_(uniforms) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = needs_of(surface, uniforms_, kColourAndOpacity);
    wanted.uses_alpha = program_.is_see_through();
    return wanted;
  }

 protected:
  /// `arrays` has the shadows, if any.
  void run_program(const Surface& surface, FragmentBatch& batch, api::detail::FragmentArrays arrays) const {
    ColourValues base;
    MaterialReader reader(surface, uniforms_, batch);
    reader.find_diffuse_colour(base);
    for (size_t c = 0; c < 3 && base.index_mask == 0; ++c)
      std::fill_n(base.channels[c].begin(), batch.count, float{base.channels[c][0]});
    // The program must see the same opacity each time that it is asked about a pixel.
    const bool alpha_only = std::exchange(batch.alpha_only, true);
    batch.alpha.fill(1);
    reader.find_alpha(kColourAndOpacity);
    batch.alpha_only = alpha_only;
    const FragmentBatch::Values opacity = batch.alpha;

    arrays.count = static_cast<size_t>(batch.count);
    for (size_t k = 0; k < api::kMostVaryings; ++k) {
      arrays.varyings[k] = batch.varyings[k].data();
      arrays.varyings_per_x[k] = batch.varyings_per_x[k].data();
      arrays.varyings_per_y[k] = batch.varyings_per_y[k].data();
    }
    for (size_t c = 0; c < 4; ++c) {
      arrays.screen[c] = batch.screen[c].data();
      arrays.base[c] = c < 3 ? base.channels[c].data() : opacity.data();
      arrays.result[c] = c < 3 ? batch.radiance[c].data() : batch.alpha.data();
    }
    arrays.lights = context_.scene.lights;
    arrays.ambient = context_.scene.ambient;
    arrays.eye = context_.scene.camera.position;
    program_.shade_fragments(arrays);
  }

  const Program& program_;
  UserShaderContext context_;
  const Uniforms& uniforms_;
};

class TwoStageShader final : public UserShader {
 public:
  using UserShader::UserShader;

  [[nodiscard]] bool has_vertex_stage() const override { return true; }
  [[nodiscard]] int varying_count() const override { return static_cast<int>(program_.varying_count()); }

  void shade_vertices(const VertexBatch& batch) const override {
    constexpr size_t kAtOnce = 64;
    const size_t floats = program_.varying_count();
    const dmat4 to_mesh = context_.placement * batch.to_asset;
    const mat3 normal_to_mesh = normal_matrix(dmat3(to_mesh));
    std::array<api::VertexInput, kAtOnce> inputs;
    std::array<api::Vec4, kAtOnce> clip;
    std::array<float, kAtOnce * api::kMostVaryings> varyings{};
    for (size_t first = 0; first < batch.vertices.size(); first += kAtOnce) {
      const size_t count = std::min(kAtOnce, batch.vertices.size() - first);
      for (size_t i = 0; i < count; ++i) inputs[i] = input_of(batch, first + i, to_mesh, normal_to_mesh);
      program_.shade_vertices({inputs.data(), count}, context_.transforms, clip.data(), varyings.data());
      for (size_t i = 0; i < count; ++i) {
        batch.clip[first + i] = {clip[i].x, clip[i].y, clip[i].z, clip[i].w};
        for (size_t k = 0; k < divide_up<size_t>(floats, 4) * 4; ++k)
          batch.varyings[k / 4][first + i][static_cast<int>(k % 4)] = k < floats ? varyings[i * floats + k] : 0;
      }
    }
  }

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = UserShader::needs(surface);
    wanted.varyings = true;
    wanted.varying_derivatives = kind_of(program_) == ProgramKind::WithDerivatives;
    return wanted;
  }

  void shade(const Surface& surface, FragmentBatch& batch) const override { run_program(surface, batch, {}); }

 private:
  [[nodiscard]] api::VertexInput input_of(const VertexBatch& batch, size_t index, const dmat4& to_mesh,
                                          const mat3& normal_to_mesh) const {
    const Vertex& stored = batch.vertices[index];
    api::VertexInput input;
    if (!context_.mesh.vertices.empty()) {
      input = {context_.mesh.vertices[batch.attributes[index].source], batch.attributes[index].source};
    } else {
      input.position = outer(vec3(transform_point(to_mesh, stored.position)));
      if (batch.attributes != nullptr) {
        input.uv = {batch.attributes[index].uv.x, batch.attributes[index].uv.y};
        input.colour = outer(srgb_to_linear(vec3(unpack_rgba(batch.attributes[index].colour))));
      }
    }
    if (inner(input.normal) == vec3(0))
      input.normal = outer(normalize_or(normal_to_mesh * unpack_normal(stored.normal), vec3(0)));
    return input;
  }
};

/// Hands the pipeline's own interpolated values over as the varyings, in the order of api::SurfacePoint.
class FragmentOnlyShader final : public UserShader {
 public:
  using UserShader::UserShader;

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = UserShader::needs(surface);
    wanted.position_and_normal = wanted.screen = true;
    wanted.uv_sets |= surface.submesh->has_uvs ? 1 : 0;
    wanted.face_normal = uniforms_.shadows[0] != nullptr;
    return wanted;
  }

  void shade(const Surface& surface, FragmentBatch& batch) const override {
    for (int i = 0; i < batch.count; ++i) {
      const vec3 position =
          uniforms_.space.restored({batch.position[0][i], batch.position[1][i], batch.position[2][i]});
      const vec3 normal(batch.normal[0][i], batch.normal[1][i], batch.normal[2][i]);
      const vec3 unit = normal / std::sqrt(glm::dot(normal, normal) + 1e-30F);
      for (int c = 0; c < 3; ++c) {
        batch.varyings[c][i] = position[c];
        batch.varyings[3 + c][i] = unit[c];
      }
    }
    size_t next = 6;
    for (const auto* pair : {&batch.uv_sets[0].uv, &batch.uv_sets[0].per_x, &batch.uv_sets[0].per_y}) {
      for (const FragmentBatch::Values& values : *pair)
        batch.varyings[next++] = surface.submesh->has_uvs ? values : FragmentBatch::Values{};
    }

    static const FragmentBatch::Values kFullyLit = [] {
      FragmentBatch::Values ones;
      ones.fill(1);
      return ones;
    }();
    alignas(64) std::array<FragmentBatch::Values, kMaxLights> lit;
    api::detail::FragmentArrays arrays{};
    for (size_t i = 0; i < kMaxLights; ++i) {
      if (uniforms_.shadows[i] != nullptr) uniforms_.shadows[i]->find_lit_fraction(batch, lit[i]);
      arrays.lit[i] = (uniforms_.shadows[i] != nullptr ? lit[i] : kFullyLit).data();
    }
    run_program(surface, batch, arrays);
  }
};

}  // namespace

std::shared_ptr<const Program> api::detail::marked(std::shared_ptr<const Program> program, ProgramKind kind) {
  return kind == ProgramKind::Plain ? program : std::make_shared<MarkedProgram>(std::move(program), kind);
}

ProgramKind kind_of(const Program& program) {
  return typeid(program) == typeid(MarkedProgram) ? static_cast<const MarkedProgram&>(program).kind
                                                  : ProgramKind::Plain;
}

std::unique_ptr<Shader> make_user_shader(const Program& program, const UserShaderContext& context,
                                         const Uniforms& uniforms) {
  if (kind_of(program) == ProgramKind::FragmentOnly)
    return std::make_unique<FragmentOnlyShader>(program, context, uniforms);
  return std::make_unique<TwoStageShader>(program, context, uniforms);
}

}  // namespace durer
