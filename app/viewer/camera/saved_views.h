// The views that the user has saved of what is open. docs/formats.md has the format of their files.
#pragma once

#include "app/viewer/messages/notices.h"
#include "engine/scene/document.h"
#include "renderer/scene/camera.h"

namespace durer {

struct SavedView {
  Camera camera;
  /// This is set if the view was saved while walking.
  std::optional<double> eye_height;

  bool operator==(const SavedView&) const = default;
};

std::vector<Camera> cameras_of(const std::vector<SavedView>& views);

class SavedViews {
 public:
  static constexpr int kVersion = 1;
  static constexpr size_t kMax = 100;

  explicit SavedViews(Notices& notices) : notices_(notices) {}

  /// Loads the views that were saved for a document.
  void open(const Document& document);
  /// These store the list immediately, merged with what other windows have added.
  void add(const SavedView& view);
  void remove(SavedView view);
  /// Replaces the list and stores it.
  void assign(std::vector<SavedView> views);
  [[nodiscard]] const std::vector<SavedView>& all() const { return views_; }

  /// If this is not set, views last only until another model is opened.
  std::optional<std::filesystem::path> folder;

 private:
  void load();
  void store();

  Notices& notices_;
  std::optional<std::filesystem::path> path_;
  std::vector<SavedView> views_;
};

}  // namespace durer
