#include "app/viewer/files/stored_json.h"

#include "formats/files/files.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

StoredFileState set_file_aside(const std::filesystem::path& path, const std::string& contents,
                               const std::string& cause) {
  std::error_code error;
  std::filesystem::path aside;
  for (int number = 1; aside.empty() || std::filesystem::exists(aside, error); ++number)
    aside = path.parent_path() / (numbered_name(utf8_of(path.stem()) + "_damaged", number, 1) + ".json");
  std::filesystem::rename(path, aside, error);
  return {!error, display_name(path) + ": the " + contents + " are damaged (" + cause +
                      "), so the defaults are used. The file is " +
                      (error ? "left as it is" : "kept as " + display_name(aside.filename()))};
}

}  // namespace

StoredFileState read_stored_json(const std::filesystem::path& path, int version, const std::string& contents,
                                 const std::function<void(const StoredJson&)>& read) {
  constexpr size_t kLargest = 1 << 16;
  StoredFileState state;
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return state;
  try {
    const StoredJson json = StoredJson::parse(first_bytes(*open_regular_file(path), kLargest));
    state.may_write = json.at("version").get<double>() <= version;
    read(json);
  } catch (const FileError& error) {
    return {false, error.what() + ("; " + contents + " will not be remembered")};
  } catch (const StoredJson::exception& error) {
    const std::string_view cause = error.what();
    if (state.may_write) return set_file_aside(path, contents, printable(cause.substr(cause.find(']') + 2)));
  }
  return state;
}

void write_stored_json(const std::filesystem::path& path, const StoredJson& json) {
  std::error_code ignored;
  std::filesystem::create_directories(path.parent_path(), ignored);
  write_file(path, json.dump(2) + "\n");
}

}  // namespace durer
