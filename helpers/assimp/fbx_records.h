// The tree of records of an FBX file, as text or binary. Arrays are skipped, because assimp reads those.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace durer::helper {

struct FbxValue {
  /// The text points into the file's bytes.
  std::string_view text;
  double number = 0;
  int64_t id = 0;
};

struct FbxRecord {
  std::string_view name;
  std::vector<FbxValue> values;
  std::vector<FbxRecord> children;

  /// These return an empty result if there is no such value or child.
  const FbxValue& operator[](size_t index) const;
  [[nodiscard]] const FbxRecord& child(std::string_view wanted) const;
};

/// Reads as much of the file as is well formed.
FbxRecord read_fbx_records(std::string_view bytes);

}  // namespace durer::helper
