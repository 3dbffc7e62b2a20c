#include "app/viewer/preferences.h"

#include <nlohmann/json.hpp>

#include "formats/files/files.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/raster/job.h"

namespace durer {
namespace {

using Stored = nlohmann::ordered_json;

int whole_between(const Stored& value, int least, int most) {
  return static_cast<int>(std::clamp<double>(value.get<double>(), least, most));
}

Stored stored_size(const std::optional<ivec2>& size) { return size ? Stored{size->x, size->y} : Stored(); }

std::optional<ivec2> size_from(const Stored& value, int least) {
  if (value.is_null()) return std::nullopt;
  return ivec2(whole_between(value.at(0), least, kLargestPicture), whole_between(value.at(1), least, kLargestPicture));
}

Stored stored_form(const Preferences& given) {
  Stored recent = Stored::array();
  for (const std::filesystem::path& file : given.recent_files) {
    if (is_utf8(utf8_of(file))) recent.push_back(utf8_of(file));
  }
  return {{"version", kPreferencesVersion},
          {"window_size", stored_size(given.window_size)},
          {"recent_files", recent},
          {"axes", given.axes},
          {"grid", given.grid},
          {"shadows", given.shadows},
          {"contact_shading", given.contact_shading},
          {"picture_size", stored_size(given.picture.size)},
          {"picture_transparent", given.picture.transparent},
          {"turntable_frames", given.picture.turntable_frames}};
}

/// Whatever is left out has its default.
Preferences preferences_from(const Stored& given) {
  constexpr int kSmallestWindow = 200;
  Stored all = stored_form({});
  for (auto field = all.begin(); field != all.end(); ++field) {
    if (given.contains(field.key()) && !given[field.key()].is_object()) *field = given[field.key()];
  }
  Preferences read{
      size_from(all["window_size"], kSmallestWindow),
      {},
      all["axes"],
      all["grid"],
      all["shadows"],
      all["contact_shading"],
      {size_from(all["picture_size"], 1), all["picture_transparent"], whole_between(all["turntable_frames"], 2, 999)}};
  for (const Stored& file : all["recent_files"]) read.recent_files.push_back(path_from_utf8(file.get<std::string>()));
  return read;
}

}  // namespace

PreferenceFile::PreferenceFile(std::filesystem::path path) : path_(std::move(path)) { load(); }

void PreferenceFile::load() {
  constexpr size_t kLargest = 1 << 16;
  std::error_code ignored;
  if (!std::filesystem::exists(path_, ignored)) return;
  try {
    const Stored json = Stored::parse(first_bytes(*open_regular_file(path_), kLargest));
    may_write_ = json.at("version").get<double>() <= kPreferencesVersion;
    stored_ = preferences_from(json);
  } catch (const FileError& error) {
    may_write_ = false;
    problem_ = error.what() + std::string("; settings will not be remembered");
  } catch (const Stored::exception& error) {
    const std::string_view cause = error.what();
    if (may_write_) set_aside(printable(cause.substr(cause.find(']') + 2)));
  }
}

void PreferenceFile::set_aside(const std::string& cause) {
  std::error_code error;
  std::filesystem::path aside;
  for (int number = 1; aside.empty() || std::filesystem::exists(aside, error); ++number)
    aside = path_.parent_path() / (numbered_name("settings_damaged", number, 1) + ".json");
  std::filesystem::rename(path_, aside, error);
  may_write_ = !error;
  problem_ = display_name(path_) + ": the settings are damaged (" + cause +
             "), so the defaults are used. The file is " +
             (error ? "left as it is" : "kept as " + display_name(aside.filename()));
}

void PreferenceFile::store_changes(const Preferences& before, const Preferences& after) {
  if (before == after) return;
  load();
  if (!may_write_) return;
  Stored merged = stored_form(stored_);
  const Stored old = stored_form(before);
  const Stored fresh = stored_form(after);
  for (auto field = fresh.begin(); field != fresh.end(); ++field) {
    if (*field != old[field.key()]) merged[field.key()] = *field;
  }
  std::error_code ignored;
  std::filesystem::create_directories(path_.parent_path(), ignored);
  write_file(path_, merged.dump(2) + "\n");
  stored_ = preferences_from(merged);
}

}  // namespace durer
