// A ground that shows only the scene's shadow. The scene is projected onto it from many directions, and the share of
// the light that each point loses is kept in a map.
#pragma once

#include "engine/light_rig.h"
#include "renderer/picture/ground_shadow.h"
#include "renderer/raster/rasteriser.h"
#include "shaders_cpu/shaders.h"

namespace durer {

/// Whether the shot has such a ground. A disc under the model takes its place.
bool catches_shadows(const Shot& shot);

class ShadowCatcher {
 public:
  explicit ShadowCatcher(ThreadPool& pool) : rasteriser_(pool) {}

  /// So many of the uniforms' lights cast shadows. Once `interrupt` is set, the map is left unfinished.
  void update(const Shot& shot, std::span<const DrawCall> casters, const Uniforms& uniforms, size_t casting,
              const std::atomic<bool>* interrupt);
  /// For a picture whose `to_clip` is from shading space. There is none from below.
  [[nodiscard]] std::optional<GroundShadow> seen_in(ivec2 picture_size, const dmat4& to_clip) const;

 private:
  /// How much of the sky each point has lost. It does not turn with the camera, as lamps may, and so is kept.
  struct SkyLayer {
    Plane<float> hidden;
    std::weak_ptr<const Scene> scene;
    Cutaway cutaway;
    dvec3 up{0};
  };

  void lay_ground(const Shot& shot, const Normalisation& space);
  /// Adds `weight` to the map wherever the scene hides that direction.
  void project(const RasterJob& job, const dvec3& to_light, float weight, Plane<float>& map);
  void blur(Plane<float>& map, int radius);
  const Plane<float>& sky_layer(const Shot& shot, const RasterJob& job);
  void fade_to_rim();

  Rasteriser rasteriser_;
  /// In shading space: the middle of the ground, and its axes, which reach its rim.
  dvec3 origin_{0};
  dvec3 across_{0};
  dvec3 along_{0};
  dvec3 up_{0};
  bool is_seen_from_above_ = false;
  /// For the picture at rest, and for moving ones.
  std::array<SkyLayer, 2> skies_;
  Sun sun_;
  std::weak_ptr<const EnvironmentMap> sun_found_in_;
  std::vector<Light> lamps_;
  LinearImage projected_;
  Plane<float> half_blurred_;
  Plane<float> shadow_;
};

}  // namespace durer
