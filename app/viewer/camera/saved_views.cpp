#include "app/viewer/camera/saved_views.h"

#include "app/viewer/files/stored_json.h"
#include "formats/files/files.h"
#include "renderer/core/error.h"
#include "renderer/core/hash.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

StoredJson json_of(const SavedView& view) {
  const auto numbers = [](const dvec3& v) { return StoredJson{v.x, v.y, v.z}; };
  const Camera& camera = view.camera;
  return {{"position", numbers(camera.position)}, {"focal_point", numbers(camera.focal_point)},
          {"view_up", numbers(camera.view_up)},   {"view_angle", camera.view_angle},
          {"orthographic", camera.orthographic},  {"eye_height", view.eye_height.value_or(0)}};
}

SavedView view_of(const StoredJson& json) {
  const auto point = [&](const char* name) {
    constexpr double kFarthest = 1e100;  // The square of this limit is still finite.
    const StoredJson& numbers = json.at(name);
    return glm::clamp(dvec3(numbers.at(0).get<double>(), numbers.at(1).get<double>(), numbers.at(2).get<double>()),
                      -kFarthest, kFarthest);
  };
  const double height = json.at("eye_height");
  return {{point("position"), point("focal_point"), point("view_up"),
           std::clamp(json.at("view_angle").get<double>(), 1e-9, 179.0), json.at("orthographic")},
          height > 0 ? std::optional(height) : std::nullopt};
}

/// Returns a name made from a hash of the files' absolute paths. Stored views are found by it, so it must never change.
std::string views_file_name(const Document& document) {
  if (document.files.empty()) return std::string(document.sample != nullptr ? document.sample->name : "") + ".json";
  uint64_t hash = 0;
  for (const std::filesystem::path& file : document.files) {
    std::error_code ignored;
    hash = hash_with(hash, utf8_of(std::filesystem::absolute(file, ignored).lexically_normal()));
  }
  return std::to_string(hash) + ".json";
}

}  // namespace

std::vector<Camera> cameras_of(const std::vector<SavedView>& views) {
  std::vector<Camera> cameras;
  cameras.reserve(views.size());
  for (const SavedView& view : views) cameras.push_back(view.camera);
  return cameras;
}

void SavedViews::open(const Document& document) {
  views_.clear();
  path_ = folder ? std::optional(*folder / views_file_name(document)) : std::nullopt;
  load();
}

void SavedViews::load() {
  if (!path_) return;
  const StoredFileState state = read_stored_json(*path_, kVersion, "views", [&](const StoredJson& json) {
    std::vector<SavedView> read;
    for (const StoredJson& entry : json.at("views")) {
      if (const SavedView view = view_of(entry); view.camera.focal_distance() > 0) read.push_back(view);
    }
    views_ = std::move(read);
  });
  if (!state.problem.empty()) notices_.tell(state.problem);
  if (!state.may_write) path_.reset();
}

void SavedViews::store() {
  if (!path_) return;
  StoredJson views = StoredJson::array();
  for (const SavedView& view : views_) views.push_back(json_of(view));
  try {
    write_stored_json(*path_, {{"version", kVersion}, {"views", views}});
  } catch (const FileError& error) {
    notices_.tell(error.what() + std::string("; views will not be remembered"));
    path_.reset();
  }
}

void SavedViews::add(const SavedView& view) {
  load();
  if (views_.size() >= kMax) {
    notices_.notice = "A model can have " + std::to_string(kMax) + " views. Delete one first";
    return;
  }
  if (views_.empty() || views_.back() != view) views_.push_back(view);
  notices_.notice = "Saved as view " + std::to_string(views_.size());
  store();
}

void SavedViews::assign(std::vector<SavedView> views) {
  if (views == views_) return;
  views_ = std::move(views);
  store();
}

void SavedViews::remove(SavedView view) {
  load();
  if (const auto found = std::find(views_.begin(), views_.end(), view); found != views_.end()) views_.erase(found);
  store();
}

}  // namespace durer
