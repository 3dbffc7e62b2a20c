// The small JSON files in which the window keeps things from one run to the next.
#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>

namespace durer {

using StoredJson = nlohmann::ordered_json;

struct StoredFileState {
  /// Not if a newer Durer wrote it, or if it can be neither read nor set aside.
  bool may_write = true;
  /// What the user should be told; empty if all is well.
  std::string problem;
};

/// Hands the file, if there is one, to `read`, which throws the library's exceptions at what it cannot use. The file is
/// then set aside under another name. `contents` is a plural, such as "settings".
StoredFileState read_stored_json(const std::filesystem::path& path, int version, const std::string& contents,
                                 const std::function<void(const StoredJson&)>& read);

/// Throws FileError.
void write_stored_json(const std::filesystem::path& path, const StoredJson& json);

}  // namespace durer
