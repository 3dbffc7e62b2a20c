// Keeps a global mode supplied with its preparation, in the background.
#pragma once

#include <mutex>

#include "app/render/preparation.h"
#include "app/render/transfer_cache.h"
#include "app/viewer/background_task.h"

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

  /// Takes over what has finished, and starts what the shot still needs. Throws what the work threw.
  void update(const Shot& shot);
  /// Any rough result stays, until the shot needs something else.
  void cancel() { work_.cancel(); }

  /// Starts to find out whether the cache has a bake for this shot; found_bake() then says so once.
  void look_for_bake(const Shot& shot);
  bool found_bake();
  [[nodiscard]] bool is_looking() const { return search_.is_running(); }

  [[nodiscard]] const std::shared_ptr<const Prepared>& latest() const { return latest_; }
  /// Null when there is no work under way.
  [[nodiscard]] const Progress* progress() const { return work_.is_running() ? &work_.progress() : nullptr; }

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
  std::shared_ptr<Draft> draft_;
  BackgroundTask<std::shared_ptr<const Prepared>> work_;
  BackgroundTask<bool> search_;
};

}  // namespace durer
