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
  enum class Version { New, Reloaded, Amended };
  struct Opened {
    Scene scene;
    /// Unless this is New, the document is the same as before, so the view should be kept.
    Version version;
  };
  /// The open model's position among those that step_in_folder() goes through, counted from 0.
  struct Page {
    size_t index;
    size_t count;
  };

  explicit Opener(ThreadPool& pool) : pool_(pool) {}

  void open(Document document);
  void reload();
  /// Reloads the document with these files in place of missing ones that have their names.
  void supplement(const std::vector<std::filesystem::path>& files);
  /// Reloads the document with another choice in a variant set.
  void choose_variant(const VariantSet& set, const std::string& choice);
  /// Opens the next model in the folder, or the previous one if `step` is -1.
  void step_in_folder(int step);
  /// Returns nothing unless there are other models to step to.
  [[nodiscard]] std::optional<Page> page() const;
  [[nodiscard]] bool is_listing_folder() const { return lister_.is_running(); }
  /// Replaces the open document's amendments. `shown` is its scene, whose placements are kept.
  void amend(const Scene& shown, Amendments amendments);
  /// Returns the document's amendments or, while others are being applied, those.
  [[nodiscard]] const Amendments& amendments() const { return (is_amending() ? loading_ : document_).amendments; }
  [[nodiscard]] bool is_amending() const { return loader_.is_running() && version_ == Version::Amended; }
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
  /// See Scene::assumed_units. A comparison depends on them.
  std::string assumed_units;
  /// This is null if models are not cached.
  std::shared_ptr<const ModelCache> cache;
  /// The most recent file comes first.
  std::vector<std::filesystem::path> recent_files;

 private:
  void start(Document document, Version version);
  void note_folder(const Scene& scene);
  void note_opened(const Scene& scene);

  ThreadPool& pool_;
  Document document_;
  Document loading_;
  Version version_ = Version::New;
  /// The open scene without its amendments.
  Scene plain_;
  uint64_t load_number_ = 0;
  /// The last file tried, so that stepping goes on past one that does not open.
  std::filesystem::path place_in_folder_;
  /// The models of the folder or archive that was opened, or else those beside the open file.
  std::vector<std::filesystem::path> siblings_;
  bool has_container_ = false;
  BackgroundTask<std::vector<std::filesystem::path>> lister_;
  std::vector<std::filesystem::path> sources_;
  FileWatch watch_;
  Stopwatch since_look_;
  std::shared_ptr<Preview> preview_;
  /// The result is the scene without its amendments, and with them.
  BackgroundTask<std::pair<Scene, Scene>> loader_;
};

}  // namespace durer
