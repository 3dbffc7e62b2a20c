#include "app/viewer/files/preferences.h"

#include "app/viewer/files/stored_json.h"
#include "formats/files/files.h"
#include "renderer/core/text.h"
#include "renderer/raster/job.h"

namespace durer {
namespace {

int whole_between(const StoredJson& value, int min_value, int max_value) {
  return static_cast<int>(std::clamp<double>(value.get<double>(), min_value, max_value));
}

StoredJson stored_size(const std::optional<ivec2>& size) { return size ? StoredJson{size->x, size->y} : StoredJson(); }

std::optional<ivec2> size_from(const StoredJson& value, int min_value) {
  if (value.is_null()) return std::nullopt;
  return ivec2(whole_between(value.at(0), min_value, kMaxImageSide),
               whole_between(value.at(1), min_value, kMaxImageSide));
}

StoredJson stored_form(const Preferences& given) {
  StoredJson recent = StoredJson::array();
  for (const std::filesystem::path& file : given.recent_files) {
    if (is_utf8(utf8_of(file))) recent.push_back(utf8_of(file));
  }
  return {{"version", kPreferencesVersion},
          {"window_size", stored_size(given.window_size)},
          {"recent_files", recent},
          {"axes", given.axes},
          {"grid", given.grid},
          {"shadows", given.shadows},
          {"contact_shading", given.ssao},
          {"picture_size", stored_size(given.image.size)},
          {"picture_transparent", given.image.transparent},
          {"turntable_frames", given.image.turntable_frames},
          {"turntable_seconds", given.image.turntable_seconds}};
}

/// Reads the preferences. A missing field keeps its default.
Preferences preferences_from(const StoredJson& given) {
  constexpr int kSmallestWindow = 200;
  StoredJson all = stored_form({});
  for (auto field = all.begin(); field != all.end(); ++field) {
    if (given.contains(field.key()) && !given[field.key()].is_object()) *field = given[field.key()];
  }
  Preferences read{size_from(all["window_size"], kSmallestWindow),
                   {},
                   all["axes"],
                   all["grid"],
                   all["shadows"],
                   all["contact_shading"],
                   {size_from(all["picture_size"], 1), all["picture_transparent"],
                    whole_between(all["turntable_frames"], 2, 999), whole_between(all["turntable_seconds"], 1, 120)}};
  for (const StoredJson& file : all["recent_files"])
    read.recent_files.push_back(path_from_utf8(file.get<std::string>()));
  return read;
}

}  // namespace

PreferenceFile::PreferenceFile(std::filesystem::path path) : path_(std::move(path)) { load(); }

void PreferenceFile::load() {
  const StoredFileState state = read_stored_json(path_, kPreferencesVersion, "settings",
                                                 [&](const StoredJson& json) { stored_ = preferences_from(json); });
  may_write_ = state.may_write;
  if (!state.problem.empty()) problem_ = state.problem;
}

void PreferenceFile::store_changes(const Preferences& before, const Preferences& after) {
  if (before == after) return;
  load();
  if (!may_write_) return;
  StoredJson merged = stored_form(stored_);
  const StoredJson old = stored_form(before);
  const StoredJson fresh = stored_form(after);
  for (auto field = fresh.begin(); field != fresh.end(); ++field) {
    if (*field != old[field.key()]) merged[field.key()] = *field;
  }
  write_stored_json(path_, merged);
  stored_ = preferences_from(merged);
}

}  // namespace durer
