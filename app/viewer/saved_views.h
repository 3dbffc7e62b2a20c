// The views that the user has saved of what is open. docs/formats.md has the format of their files.
#pragma once

#include "app/viewer/notices.h"
#include "engine/document.h"
#include "renderer/scene/camera.h"

namespace durer {

struct SavedView {
  Camera camera;
  /// If it was saved on a walk.
  std::optional<double> eye_height;

  bool operator==(const SavedView&) const = default;
};

std::vector<Camera> cameras_of(const std::vector<SavedView>& views);

class SavedViews {
 public:
  static constexpr int kVersion = 1;
  static constexpr size_t kMost = 100;

  explicit SavedViews(Notices& notices) : notices_(notices) {}

  /// Takes up the views that were saved of that.
  void open(const Document& document);
  /// Each stores the list at once, with what other windows have added meanwhile.
  void add(const SavedView& view);
  void remove(SavedView view);
  [[nodiscard]] const std::vector<SavedView>& all() const { return views_; }

  /// Left out, views last only until something else is opened.
  std::optional<std::filesystem::path> folder;

 private:
  void load();
  void store();

  Notices& notices_;
  std::optional<std::filesystem::path> path_;
  std::vector<SavedView> views_;
};

}  // namespace durer
