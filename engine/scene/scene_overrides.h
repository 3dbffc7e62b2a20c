// Scene overrides: replaces a scene's materials and adds the ground, without changing the assets.
#pragma once

#include <span>

#include "renderer/scene/scene.h"

namespace durer {

enum class Finish { Own, Clay, Metal, Glass, Wax };

struct FinishInfo {
  Finish finish;
  const char* name;
  const char* label;
};
std::span<const FinishInfo> all_finishes();

struct Staging {
  Finish finish = Finish::Own;
  bool ground = false;
  /// The name of a material variant, which applies to the assets that have it.
  std::string variant;

  bool operator==(const Staging&) const = default;
};

/// Lists the values that SceneOverrides::variant can have, in the files' order.
std::vector<std::string> variant_names(const Scene& scene);

/// Applies overrides to a scene. It caches its last result, and keeps every part that a change does not affect, so that
/// bakes stay valid.
class Stage {
 public:
  explicit Stage(ThreadPool& pool) : pool_(pool) {}

  std::shared_ptr<const Scene> apply(const std::shared_ptr<const Scene>& source, const Staging& staging,
                                     const dvec3& up);

 private:
  ThreadPool& pool_;
  std::shared_ptr<const Asset> ground_;
  std::shared_ptr<const Scene> source_;
  Staging staging_;
  dvec3 up_{0};
  std::shared_ptr<const Scene> staged_;
};

}  // namespace durer
