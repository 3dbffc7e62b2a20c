// The long work that a global mode needs before it can draw: a BVH, a bake, or a radiosity solution.
#pragma once

#include <filesystem>
#include "app/render/settings.h"
#include "renderer/lighting/bake.h"

namespace durer {

class TransferCache;

/// The part of a shot that its preparation depends on.
struct Recipe {
  explicit Recipe(const Shot& shot);

  std::shared_ptr<const Scene> scene;
  /// Whatever does not matter is left at its default.
  RenderSettings settings;
  BakeOptions bake;

  bool operator==(const Recipe& other) const;
};

struct Prepared {
  Recipe recipe;
  std::shared_ptr<const RayScene> rays;
  std::shared_ptr<const Transfer> transfer;
  std::shared_ptr<const LatticeLight> light;

  /// Light on a lattice still serves, until newer light is ready, after its lamps or objects have moved.
  [[nodiscard]] bool serves(const Shot& shot) const;
};

/// None of these changes the result.
struct PreparationAids {
  /// Is shown rough results on the way, on the working thread.
  std::function<void(std::shared_ptr<const Prepared>)> show_draft;
  const TransferCache* cache = nullptr;
};

/// Reuses what it can of shot.prepared. Lights that turn with the camera count where they now stand.
std::shared_ptr<const Prepared> prepare(const Shot& shot, ThreadPool& pool, Progress& progress,
                                        const PreparationAids& aids = {});

/// For PRT, from a baked file. Throws FileError.
std::shared_ptr<const Prepared> load_transfer(const Shot& shot, const std::filesystem::path& path, Progress& progress);
void save_transfer(const Prepared& prepared, const std::filesystem::path& path, Progress& progress);

}  // namespace durer
