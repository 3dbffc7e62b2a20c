#include "tests/benchmark/llvmpipe_splats.h"

#ifdef DURER_HAVE_EGL
#include <GLES3/gl3.h>

#include <algorithm>

#include "renderer/scene/cutaway.h"
#include "renderer/splat/gaussian.h"

namespace durer::benchmark {
namespace {

// The quad lies along the columns of the screen covariance's square root, and reaches three standard deviations.
constexpr const char* kSplatVertexShader = R"(#version 300 es
  layout(location = 0) in vec4 stored_colour;
  layout(location = 1) in vec3 centre;
  layout(location = 2) in mat3 shape;
  uniform mat4 view;
  uniform vec3 half_size_and_focal_length;
  out vec2 deviations;
  flat out vec4 colour;
  void main() {
    vec3 seen = (view * vec4(centre, 1.0)).xyz;
    float scale = half_size_and_focal_length.z / -seen.z;
    mat3x2 axes = scale * mat3x2(1.0, 0.0, 0.0, 1.0, seen.xy / -seen.z) * mat3(view) * shape;
    mat2 covariance = axes * transpose(axes) + mat2(0.3);
    float root = sqrt(determinant(covariance));
    mat2 square_root = (covariance + mat2(root)) / sqrt(covariance[0][0] + covariance[1][1] + 2.0 * root);
    deviations = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 6.0 - 3.0;
    colour = stored_colour;
    vec2 middle = seen.xy * scale / half_size_and_focal_length.xy;
    bool is_culled = seen.z >= 0.0 || max(abs(middle.x), abs(middle.y)) > 1.4;
    gl_Position = vec4(middle + square_root * deviations / half_size_and_focal_length.xy, is_culled ? 2.0 : 0.0, 1.0);
  })";

constexpr const char* kSplatFragmentShader = R"(#version 300 es
  precision highp float;
  in vec2 deviations;
  flat in vec4 colour;
  out vec4 pixel;
  void main() { pixel = vec4(colour.rgb, colour.a * exp(-0.5 * dot(deviations, deviations))); })";

}  // namespace

GlSplats::GlSplats(const Scene& scene) : program_(glCreateProgram()) {
  ShownMeshes(scene, {}).for_each([&](const ShownMesh& mesh) {
    const SplatCloud* cloud = splats_of(*mesh.geometry);
    for (size_t i = 0; cloud != nullptr && i < cloud->centres.count; ++i) {
      const CloudPoint& point = cloud->centres.points[i];
      splats_.push_back({unpack_rgba(point.word), transform_point(mesh.to_world, point.position),
                         mat3(dmat3(mesh.to_world)) * shape_of(cloud->words_of(i))});
    }
  });
  for (const auto& [kind, text] :
       {std::pair{GL_VERTEX_SHADER, kSplatVertexShader}, {GL_FRAGMENT_SHADER, kSplatFragmentShader}}) {
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glAttachShader(program_, shader);
  }
  glLinkProgram(program_);

  glGenVertexArrays(1, &layout_);
  glBindVertexArray(layout_);
  glGenBuffers(1, &buffer_);
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  for (GLuint attribute = 0; attribute < 5; ++attribute) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset as a pointer
    const void* offset = reinterpret_cast<void*>(attribute == 0 ? 0 : sizeof(vec4) + (attribute - 1) * sizeof(vec3));
    glVertexAttribPointer(attribute, attribute == 0 ? 4 : 3, GL_FLOAT, GL_FALSE, sizeof(Splat), offset);
    glVertexAttribDivisor(attribute, 1);
    glEnableVertexAttribArray(attribute);
  }
}

void GlSplats::draw(const Camera& camera, ivec2 size) {
  if (splats_.empty()) return;
  const vec3 forward = camera.forward();
  std::sort(splats_.begin(), splats_.end(),
            [&](const Splat& a, const Splat& b) { return glm::dot(a.centre, forward) > glm::dot(b.centre, forward); });
  glUseProgram(program_);
  glBindVertexArray(layout_);
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(splats_.size() * sizeof(Splat)), splats_.data(),
               GL_STREAM_DRAW);
  const mat4 view = camera.view();
  const vec3 frame(vec2(size) / 2.0F, size.y / 2.0 / camera.half_height_at(1));
  glUniformMatrix4fv(glGetUniformLocation(program_, "view"), 1, GL_FALSE, &view[0].x);
  glUniform3fv(glGetUniformLocation(program_, "half_size_and_focal_length"), 1, &frame.x);
  glDisable(GL_DEPTH_TEST);
  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(splats_.size()));
  glDisable(GL_BLEND);
  glEnable(GL_DEPTH_TEST);
  glFinish();
}

}  // namespace durer::benchmark
#endif
