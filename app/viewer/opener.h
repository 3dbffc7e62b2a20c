// Opens documents in the background, remembers the recent ones, and follows their files.
#pragma once

#include "app/viewer/background_task.h"
#include "app/viewer/file_watch.h"
#include "engine/document.h"
#include "formats/cache/model_cache.h"
#include "formats/files/preview.h"

namespace durer {

class Opener {
 public:
  struct Opened {
    Scene scene;
    /// The same document as before, read again or textured, so the view should stay.
    bool is_new_version;
  };

  explicit Opener(ThreadPool& pool) : pool_(pool) {}

  void open(Document document);
  void reload();
  /// The next model in the folder, or with -1 the one before.
  void step_in_folder(int step);
  /// Lays an image on `scene`, which is the open document's.
  void texture(const Scene& scene, const std::filesystem::path& image);
  void cancel() { loader_.cancel(); }
  /// More of what is loading, if there is any that was not taken before.
  std::optional<Scene> take_preview() { return loader_.is_running() && preview_ ? preview_->take() : std::nullopt; }
  void wait(int most_ms) const { loader_.wait(std::chrono::milliseconds(most_ms)); }
  /// What has just finished, if anything. Throws what the loading threw; the document then stays as it was.
  std::optional<Opened> update();

  [[nodiscard]] const Document& document() const { return document_; }
  /// Null when nothing is loading.
  [[nodiscard]] const Progress* progress() const { return loader_.is_running() ? &loader_.progress() : nullptr; }
  /// Goes up whenever a load starts.
  [[nodiscard]] uint64_t load_number() const { return load_number_; }
  [[nodiscard]] const Document& loading() const { return loading_; }

  bool watches = false;
  /// Null where nothing is kept.
  std::shared_ptr<const ModelCache> cache;
  /// The latest first.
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
