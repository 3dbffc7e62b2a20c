// Builds the draw calls of a request: faces, edges and guides, each with its shader and matrices.
#pragma once

#include "engine/core/settings.h"
#include "engine/passes/guides.h"
#include "renderer/core/cancel_flag.h"
#include "renderer/painter/painter.h"
#include "renderer/splat/splat_job.h"
#include "shaders_cpu/shaders.h"

namespace durer {

/// How a mode draws the scene's faces.
struct FaceStyle {
  enum class Use {
    Shaded,
    /// Only their edges are drawn.
    Outlined,
    /// The mode draws them itself, so the rasteriser only uses them to occlude lines and points.
    Elsewhere,
  };

  Use use = Use::Shaded;
  ShaderFactory make_shader = nullptr;
  /// True if the shader looks triangles up by index, so that they must not be simplified or split.
  bool needs_whole_triangles = false;
};

class DrawList {
 public:
  /// Edges have no LODs, and above this many triangles one frame of them takes many seconds.
  static constexpr uint64_t kMaxOutlinedTriangles = 500'000'000;

  DrawList(ThreadPool& pool, const Uniforms& uniforms);

  /// Builds the list. `lights` are in world space. Throws LimitExceeded.
  void build(const RenderRequest& request, const FaceStyle& style, std::span<const Light> lights,
             const CancelFlag* interrupt);

  /// Adds the feature edges and the outlines of caps. `request` must be the original one, whose scene no mode has
  /// replaced.
  void add_outlines(const RenderRequest& request);

  [[nodiscard]] std::span<const DrawCall> calls() const { return calls_; }
  /// Returns the calls for only the scene's faces, with a shader that keeps holes and glass out of the depth buffer.
  [[nodiscard]] std::span<const DrawCall> faces() const { return faces_; }
  /// Returns the Gaussian splats, which the calls leave out.
  [[nodiscard]] std::span<const SplatDraw> splats() const { return splats_; }
  [[nodiscard]] bool is_in_painting_order() const { return painting_.has_value(); }
  /// Returns the view volume, which contains the guides as well as the scene.
  [[nodiscard]] const ViewVolume& volume() const { return volume_; }
  /// Returns the transform from shading space to clip space.
  [[nodiscard]] const dmat4& to_clip() const { return to_clip_; }

 private:
  void make_shaders(const RenderRequest& request, const FaceStyle& style);
  void add_scene(const RenderRequest& request, const FaceStyle& style);
  void paint_in_order(const RenderRequest& request, const CancelFlag* interrupt);
  void add_guide(const Asset& guide, bool goes_first);

  const Uniforms& uniforms_;
  Guides guides_;
  ShaderFactory face_factory_ = nullptr;
  std::unique_ptr<Shader> face_shader_;
  std::unique_ptr<Shader> line_shader_;
  std::unique_ptr<Shader> unlit_shader_;
  std::vector<std::unique_ptr<Shader>> model_shaders_;
  std::vector<DrawCall> calls_;
  std::vector<DrawCall> faces_;
  std::vector<SplatDraw> splats_;
  ViewVolume volume_;
  dmat4 world_to_shading_{1};
  dmat4 to_clip_{1};
  std::optional<Painting> painting_;
};

}  // namespace durer
