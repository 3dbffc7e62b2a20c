// Opens documents in the background, remembers the recent ones, and follows their files.
#pragma once

#include "app/viewer/files/file_watch.h"
#include "app/viewer/tasks/background_task.h"
#include "engine/scene/document.h"
#include "formats/cache/model_cache.h"
#include "formats/files/preview.h"

namespace durer {

class Opener {
 public:
  struct Opened {
    Scene scene;
    /// True if this is the same document as before, reloaded or textured, so that the view should be kept.
    bool is_new_version;
  };

  explicit Opener(ThreadPool& pool) : pool_(pool) {}

  void open(Document document);
  void reload();
  /// Opens the next model in the folder, or the previous one if `step` is -1.
  void step_in_folder(int step);
  /// Applies an image as the texture of `scene`, which belongs to the open document.
  void texture(const Scene& scene, const std::filesystem::path& image);
  void cancel() { loader_.cancel(); }
  /// Returns a new preview of the file that is loading, if there is one.
  std::optional<Scene> take_preview() { return loader_.is_running() && preview_ ? preview_->take() : std::nullopt; }
  void wait(int max_ms) const { loader_.wait(std::chrono::milliseconds(max_ms)); }
  /// Returns a load that has just finished, if there is one. If loading threw, this rethrows and the document is
  /// unchanged.
  std::optional<Opened> update();

  [[nodiscard]] const Document& document() const { return document_; }
  /// Returns the progress, or null if nothing is loading.
  [[nodiscard]] const Progress* progress() const { return loader_.is_running() ? &loader_.progress() : nullptr; }
  /// Returns a number that increases whenever a load starts.
  [[nodiscard]] uint64_t load_number() const { return load_number_; }
  [[nodiscard]] const Document& loading() const { return loading_; }

  bool watches = false;
  /// This is null if models are not cached.
  std::shared_ptr<const ModelCache> cache;
  /// The most recent file comes first.
  std::vector<std::filesystem::path> recent_files;

 private:
  void start(Document document, bool is_new_version);
  void note_opened(const Scene& scene);

  ThreadPool& pool_;
  Document document_;
  Document loading_;
  bool loads_new_version_ = false;
  uint64_t load_number_ = 0;
  /// The last file tried, so that stepping goes on past one that does not open.
  std::filesystem::path place_in_folder_;
  std::vector<std::filesystem::path> sources_;
  FileWatch watch_;
  Stopwatch since_look_;
  std::shared_ptr<Preview> preview_;
  BackgroundTask<Scene> loader_;
};

}  // namespace durer
