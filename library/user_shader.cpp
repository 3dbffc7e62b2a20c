#include "library/user_shader.h"

#include <algorithm>
#include <utility>

#include "shaders_cpu/surface_values.h"

namespace durer {
namespace {

static_assert(api::kMostVaryings == FragmentBatch::kMostVaryings);

constexpr SurfaceUse kColourAndOpacity{.colour = true, .blending = true};

}  // namespace

api::VertexInput UserShader::input_of(const VertexBatch& batch, size_t index) const {
  const Vertex& stored = batch.vertices[index];
  api::VertexInput input;
  if (!mesh_.vertices.empty()) {
    input = {mesh_.vertices[batch.paints[index].source], batch.paints[index].source};
  } else {
    const Normalisation& normalisation = mesh_.model.normalisation;
    input.position = outer(vec3(dvec3(stored.position) * normalisation.scale + normalisation.centre));
    if (batch.paints != nullptr) {
      input.uv = {batch.paints[index].uv.x, batch.paints[index].uv.y};
      input.colour = outer(srgb_to_linear(vec3(unpack_rgba(batch.paints[index].colour))));
    }
  }
  if (inner(input.normal) == vec3(0)) input.normal = outer(unpack_normal(stored.normal));
  return input;
}

void UserShader::shade_vertices(const VertexBatch& batch) const {
  constexpr size_t kAtOnce = 64;
  const size_t floats = program_.varying_count();
  std::array<api::VertexInput, kAtOnce> inputs;
  std::array<api::Vec4, kAtOnce> clip;
  std::array<float, kAtOnce * api::kMostVaryings> varyings{};
  for (size_t first = 0; first < batch.vertices.size(); first += kAtOnce) {
    const size_t count = std::min(kAtOnce, batch.vertices.size() - first);
    for (size_t i = 0; i < count; ++i) inputs[i] = input_of(batch, first + i);
    program_.shade_vertices({inputs.data(), count}, transforms_, clip.data(), varyings.data());
    for (size_t i = 0; i < count; ++i) {
      batch.clip[first + i] = {clip[i].x, clip[i].y, clip[i].z, clip[i].w};
      for (size_t k = 0; k < divide_up<size_t>(floats, 4) * 4; ++k) {
        batch.varyings[k / 4][first + i][static_cast<int>(k % 4)] = k < floats ? varyings[i * floats + k] : 0;
      }
    }
  }
}

ShaderNeeds UserShader::needs(const Surface& surface) const {
  ShaderNeeds wanted = needs_of(surface, uniforms_, kColourAndOpacity);
  wanted.varyings = true;
  wanted.see_through = program_.is_see_through();
  return wanted;
}

void UserShader::shade(const Surface& surface, FragmentBatch& batch) const {
  ColourValues base;
  find_base_colour(surface, uniforms_, batch, base);
  for (size_t c = 0; c < 3 && base.index_mask == 0; ++c)
    std::fill_n(base.channels[c].begin(), batch.count, float{base.channels[c][0]});
  // The program must see the same opacity each time that it is asked about a pixel.
  const bool alpha_only = std::exchange(batch.alpha_only, true);
  batch.alpha.fill(1);
  find_alpha(surface, uniforms_, kColourAndOpacity, batch);
  batch.alpha_only = alpha_only;
  const FragmentBatch::Values opacity = batch.alpha;

  api::detail::FragmentArrays arrays{};
  arrays.count = static_cast<size_t>(batch.count);
  for (size_t k = 0; k < api::kMostVaryings; ++k) arrays.varyings[k] = batch.varyings[k].data();
  for (size_t c = 0; c < 4; ++c) {
    arrays.screen[c] = batch.screen[c].data();
    arrays.base[c] = c < 3 ? base.channels[c].data() : opacity.data();
    arrays.result[c] = c < 3 ? batch.radiance[c].data() : batch.alpha.data();
  }
  program_.shade_fragments(arrays);
}

}  // namespace durer
