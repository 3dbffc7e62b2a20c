// The shadow catcher: a ground plane that shows only the scene's shadow. The scene is projected onto it from many
// directions, and a map accumulates the fraction of light that each point loses.
#pragma once

#include "engine/lights/light_rig.h"
#include "renderer/core/cancel_flag.h"
#include "renderer/post/ground_shadow.h"
#include "renderer/raster/rasteriser.h"
#include "shaders_cpu/shaders.h"

namespace durer {

/// Returns true if the request has a shadow catcher. A visible ground disc replaces it.
bool catches_shadows(const RenderRequest& request);

class ShadowCatcher {
 public:
  explicit ShadowCatcher(ThreadPool& pool) : rasteriser_(pool) {}

  /// Updates the map. The first `casting` lights cast shadows. Once `interrupt` is set, the map is left unfinished.
  void update(const RenderRequest& request, std::span<const DrawCall> casters, const Uniforms& uniforms, size_t casting,
              const CancelFlag* interrupt);
  /// Projects the shadow into an image, where `to_clip` starts from shading space. Returns nothing if the camera is
  /// below the ground.
  [[nodiscard]] std::optional<GroundShadow> seen_in(ivec2 image_size, const dmat4& to_clip) const;

 private:
  /// The fraction of the sky that is occluded at each point. Unlike the lights, it does not turn with the camera, so it
  /// is cached.
  struct SkyLayer {
    Plane<float> hidden;
    std::weak_ptr<const Scene> scene;
    Cutaway cutaway;
    dvec3 up{0};
  };

  void lay_ground(const RenderRequest& request, const Normalisation& space);
  /// Adds `weight` to the map wherever the scene hides that direction.
  void project(const RasterJob& job, const dvec3& to_light, float weight, Plane<float>& map);
  void blur(Plane<float>& map, int radius);
  const Plane<float>& sky_layer(const RenderRequest& request, const RasterJob& job);
  void fade_to_rim();

  Rasteriser rasteriser_;
  /// The centre of the ground and its axes, which extend to its rim, in shading space.
  dvec3 origin_{0};
  dvec3 across_{0};
  dvec3 along_{0};
  dvec3 up_{0};
  bool is_seen_from_above_ = false;
  /// There is one layer for still images and one for moving frames.
  std::array<SkyLayer, 2> skies_;
  Sun sun_;
  std::weak_ptr<const EnvironmentMap> sun_found_in_;
  std::vector<Light> lamps_;
  LinearImage projected_;
  Plane<float> half_blurred_;
  Plane<float> shadow_;
};

}  // namespace durer
