// Keeps a global mode supplied with its preparation, in the background.
#pragma once

#include <mutex>

#include "app/viewer/background_task.h"
#include "engine/assembly.h"
#include "engine/preparation.h"
#include "engine/transfer_cache.h"

namespace durer {

class Preparer {
 public:
  explicit Preparer(ThreadPool& pool) : pool_(pool) {}

  /// Without this, nothing is cached.
  void keep_bakes_in(const std::filesystem::path& folder) { cache_ = std::make_shared<TransferCache>(folder); }
  /// The next preparation of PRT reads this file instead of baking.
  void use_file(const std::filesystem::path& path) {
    file_ = path;
    started_.reset();
    latest_is_final_ = false;
  }

  /// Both settle settings.room: for a new scene at once, and in a global mode whenever the eye comes to rest.
  void begin_scene(const Assembly& assembly, const dvec3& eye, RenderSettings& settings);
  void follow_eye(const Assembly& assembly, const dvec3& eye, RenderSettings& settings);
  /// Takes over what has finished, and starts what the shot still needs. Throws what the work threw.
  void update(const Shot& shot);
  /// Any rough result stays, until the shot needs something else.
  void cancel() { work_.cancel(); }

  /// Starts to find out whether the cache has a bake for this shot's scene; found_bake() then says so once.
  void look_for_bake(Shot shot);
  bool found_bake();
  [[nodiscard]] bool is_busy(const RenderSettings& settings, const dvec3& eye) const;

  [[nodiscard]] const std::shared_ptr<const Prepared>& latest() const { return latest_; }
  /// Null when there is no work under way.
  [[nodiscard]] const Progress* progress() const { return work_.is_running() ? &work_.progress() : nullptr; }

  /// Whether a model that has a bake in the cache opens with it.
  bool opens_lit = true;

 private:
  struct Draft {
    std::mutex mutex;
    std::shared_ptr<const Prepared> prepared;
  };

  void start(const Shot& shot);

  ThreadPool& pool_;
  std::shared_ptr<const TransferCache> cache_;
  std::optional<std::filesystem::path> file_;
  std::shared_ptr<const Prepared> latest_;
  bool latest_is_final_ = false;
  /// What the last work was started for, while the mode still needs any.
  std::optional<Recipe> started_;
  /// Where the eye was at the last update, and what the room was last settled for.
  dvec3 last_eye_{0};
  std::optional<std::pair<dvec3, std::optional<bool>>> room_settled_for_;
  const Mode* last_mode_ = &default_mode();
  std::shared_ptr<Draft> draft_;
  BackgroundTask<std::shared_ptr<const Prepared>> work_;
  BackgroundTask<bool> search_;
};

}  // namespace durer
