// The long work that a global mode needs before it can draw: a BVH, a bake, or a radiosity solution.
#pragma once

#include <filesystem>
#include <functional>

#include "engine/modes/table.h"
#include "renderer/lighting/bake.h"

namespace durer {

class TransferCache;

/// The part of a request that its preparation depends on. Whatever does not matter is left at its default.
struct LightingKey {
  explicit LightingKey(const RenderRequest& request);

  /// Modes that have the same function here share their preparation.
  void (*precompute)(PrecomputeJob&);
  std::shared_ptr<const Scene> scene;
  Cutaway cutaway;
  RenderSettings settings;
  BakeOptions bake;

  /// Whether both are the same but for where the models stand and what they are made of.
  [[nodiscard]] bool has_same_shape(const LightingKey& other) const;
  bool operator==(const LightingKey& other) const;
};

struct PrecomputedLighting {
  LightingKey key;
  /// For the modes that store light on surfaces: the scene flattened(), which the rest then belongs to.
  std::shared_ptr<const Scene> flat_scene;
  std::shared_ptr<const RayScene> rays;
  std::shared_ptr<const Transfer> transfer;
  std::shared_ptr<const LatticeLight> light;

  /// Stored light still serves, until newer light is ready, after its lights or objects have moved.
  [[nodiscard]] bool serves(const RenderRequest& request) const;
};

/// None of these changes the result.
struct PrecomputeOptions {
  /// Is shown rough results on the way, on the working thread.
  std::function<void(std::shared_ptr<const PrecomputedLighting>)> show_draft;
  const TransferCache* cache = nullptr;
};

/// What a mode's `prepare` works with. It may reuse what request.prepared has.
class PrecomputeJob {
 public:
  const RenderRequest& request;
  ThreadPool& pool;
  Progress& progress;
  const PrecomputeOptions& aids;
  PrecomputedLighting made{LightingKey(request)};

  [[nodiscard]] bool wants_drafts() const { return static_cast<bool>(aids.show_draft); }
  void show_draft() const { aids.show_draft(std::make_shared<PrecomputedLighting>(made)); }
  /// Sets made.rays, as a stage that ends at `until`.
  void make_rays(Surfaces surfaces, float until);
};

/// Lights that turn with the camera count where they now stand. Throws LimitExceeded or Cancelled.
std::shared_ptr<const PrecomputedLighting> precompute(const RenderRequest& request, ThreadPool& pool,
                                                      Progress& progress, const PrecomputeOptions& aids = {});

}  // namespace durer
