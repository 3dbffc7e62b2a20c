// The work that a global illumination mode does before it can draw, such as building a BVH or baking light.
#pragma once

#include <filesystem>
#include <functional>

#include "engine/core/mode.h"
#include "renderer/lighting/bake.h"

namespace durer {

/// The part of a request that its precomputed lighting depends on. Everything else is left at its default.
struct LightingKey {
  explicit LightingKey(const RenderRequest& request);

  /// Modes that have the same function here share their precomputed lighting.
  void (*precompute)(PrecomputeJob&);
  std::shared_ptr<const Scene> scene;
  Cutaway cutaway;
  RenderSettings settings;
  /// Surfaces farther apart than this, in normalised units, do not occlude each other.
  float max_distance = kInfinity;

  /// Returns true if the keys differ at most in the models' placements and materials.
  [[nodiscard]] bool has_same_shape(const LightingKey& other) const;
  bool operator==(const LightingKey& other) const;
};

struct PrecomputedLighting {
  LightingKey key;
  /// In the modes that store light on surfaces, this is the flattened() scene to which the other members refer.
  std::shared_ptr<const Scene> flat_scene;
  std::shared_ptr<const RayScene> rays;
  std::shared_ptr<const Transfer> transfer;
  std::shared_ptr<const LatticeLight> light;

  /// Returns true if this can be drawn for the request. Stored light stays usable after lights or objects move, until
  /// it is replaced.
  [[nodiscard]] bool serves(const RenderRequest& request) const;
};

/// None of these changes the result.
struct PrecomputeOptions {
  /// This receives intermediate results, on the working thread.
  std::function<void(std::shared_ptr<const PrecomputedLighting>)> show_draft;
  /// If this is not empty, a mode that has a BakeStorage caches its results here.
  std::filesystem::path cache_folder;
};

/// The inputs and the output of Mode::precompute, which may reuse parts of request.precomputed.
class PrecomputeJob {
 public:
  const RenderRequest& request;
  ThreadPool& pool;
  Progress& progress;
  const PrecomputeOptions& options;
  PrecomputedLighting made{LightingKey(request)};

  [[nodiscard]] bool wants_drafts() const { return static_cast<bool>(options.show_draft); }
  void show_draft() const { options.show_draft(std::make_shared<PrecomputedLighting>(made)); }
  /// Sets made.rays, as a stage that ends at `until`.
  void make_rays(Surfaces surfaces, float until);
};

/// Lights that follow the camera are taken at their current positions. Throws LimitExceeded or Cancelled.
std::shared_ptr<const PrecomputedLighting> precompute(const RenderRequest& request, ThreadPool& pool,
                                                      Progress& progress, const PrecomputeOptions& options = {});

}  // namespace durer
