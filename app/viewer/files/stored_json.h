// The small JSON files in which the window keeps things from one run to the next.
#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>

namespace durer {

using StoredJson = nlohmann::ordered_json;

struct StoredFileState {
  /// This is false if a newer Durer wrote the file, or if it can be neither read nor renamed.
  bool may_write = true;
  /// A message for the user, which is empty if there is no problem.
  std::string problem;
};

/// Passes the file, if it exists, to `read`, which throws the JSON library's exceptions for invalid content. An invalid
/// file is renamed and kept. `contents` is a plural noun for messages, such as "settings".
StoredFileState read_stored_json(const std::filesystem::path& path, int version, const std::string& contents,
                                 const std::function<void(const StoredJson&)>& read);

/// Writes the file. Throws FileError.
void write_stored_json(const std::filesystem::path& path, const StoredJson& json);

}  // namespace durer
