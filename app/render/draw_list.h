// Decides what a shot draws: faces, edges and guides, each with its shader and matrices.
#pragma once

#include "app/render/modes.h"

namespace durer {

class DrawList {
 public:
  DrawList(ThreadPool& pool, const Uniforms& uniforms);

  /// `lights` are in the world. Throws PainterDeclines.
  void build(const Shot& shot, std::span<const Light> lights, const std::atomic<bool>* interrupt);

  [[nodiscard]] std::span<const DrawCall> calls() const { return calls_; }
  /// The scene's faces alone, with a shader that leaves holes and glass out of the depth buffer.
  [[nodiscard]] std::span<DrawCall> shadow_casters() { return casters_; }
  [[nodiscard]] bool is_in_painting_order() const { return painted_.has_value(); }
  /// Holds the guides as well as the scene.
  [[nodiscard]] const ViewVolume& volume() const { return volume_; }

 private:
  void update_guides(const Shot& shot, std::span<const Light> lights);

  ThreadPool& pool_;
  const Uniforms& uniforms_;
  ShaderFactory face_factory_ = nullptr;
  std::unique_ptr<Shader> face_shader_;
  std::unique_ptr<Shader> ink_shader_;
  std::unique_ptr<Shader> unlit_shader_;

  std::vector<DrawCall> calls_;
  std::vector<DrawCall> casters_;
  ViewVolume volume_;
  std::optional<Model> painted_;
  std::optional<Model> light_vectors_;
  std::optional<Model> normal_vectors_;
  std::optional<Model> grid_;
  std::weak_ptr<const Scene> scene_of_grid_;
  dvec3 up_of_grid_{0};
  std::weak_ptr<const Scene> scene_of_normals_;
};

}  // namespace durer
