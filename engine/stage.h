// Replaces a scene's materials and adds the ground, leaving the assets as they are.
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
  /// Of the materials, for the assets that have one of this name.
  std::string variant;

  bool operator==(const Staging&) const = default;
};

/// The names that Staging::variant can have, in the files' order.
std::vector<std::string> variant_names(const Scene& scene);

/// Keeps its last result, and whatever part of it a change leaves alone, so that bakes stay good.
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
