// Puts a shot's scene together: what was opened, where its models stand, what is hidden or cut, and the staging. The
// window, the command line and the library all use it.
#pragma once

#include "engine/settings.h"
#include "engine/stage.h"
#include "renderer/animation/poser.h"
#include "renderer/scene/parts.h"

namespace durer {

class Assembly {
 public:
  explicit Assembly(ThreadPool& pool) : pool_(pool), stage_(pool) {}

  /// With nothing hidden but `parts`. The section stays. Returns the warnings: the files', and of names that match
  /// nothing.
  std::vector<std::string> open(Scene scene, const PartNames& parts = {});
  /// Goes back to an earlier assembled(), or on to one that needs nothing but showing.
  void replace(std::shared_ptr<const Scene> scene);
  void place(size_t model, const Placement& placement);
  void pose(const Moment& moment);
  /// From a scene that with_detail_levels() made of this one.
  void adopt_detail_levels(const Scene& simplified);
  /// `apart` is what exploded() made of assembled(). It lasts until that is placed, posed or replaced.
  void adopt_explosion(Scene apart, double its_spread);
  void reassemble() { show(assembled_); }

  /// As it was opened, placed, posed and exploded, without the staging. Each change makes a new one, since other
  /// threads read it.
  [[nodiscard]] const std::shared_ptr<const Scene>& scene() const { return scene_; }
  /// The same before it was exploded.
  [[nodiscard]] const std::shared_ptr<const Scene>& assembled() const { return assembled_; }
  /// Of scene().
  [[nodiscard]] double spread() const { return spread_; }
  [[nodiscard]] Shot shot(const Camera& camera, const RenderSettings& settings, ivec2 size) const;

  Cutaway cutaway;
  Staging staging;

 private:
  void show(std::shared_ptr<const Scene> scene);

  std::shared_ptr<const Scene> assembled_ = std::make_shared<Scene>();
  std::shared_ptr<const Scene> scene_ = assembled_;
  double spread_ = 0;
  ThreadPool& pool_;
  std::optional<Poser> poser_;
  mutable Stage stage_;
};

/// Makes, here and now, whichever of these the shot still lacks: caps, detail levels where it is simplified, and its
/// mode's preparation. The window makes the same in the background. Throws Declined or Cancelled.
Shot completed(Shot shot, ThreadPool& pool, Progress& progress);

}  // namespace durer
