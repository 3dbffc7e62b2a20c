// Decodes the values of USD's binary format.
#pragma once

#include "formats/usd/layer/crate_cursor.h"
#include "formats/usd/layer/usd_layer.h"

namespace durer {

/// The types that have a layout of their own.
enum class CrateType : uint8_t {
  String = 10,
  Token,
  Asset,
  TokenListEdit = 32,
  StringListEdit,
  PathListEdit,
  ReferenceListEdit,
  TokenVector = 41,
  Specifier,
  Payload = 47,
  DoubleVector,
  StringVector = 50,
  Block,
  Indirect,
  PayloadListEdit = 55,
  TimeCode
};

/// A value representation, which holds either a value or its offset.
struct CrateValue {
  uint64_t bits = 0;

  [[nodiscard]] CrateType type() const { return static_cast<CrateType>(bits >> 48); }
  [[nodiscard]] uint64_t payload() const { return bits & 0xFFFF'FFFF'FFFF; }
  [[nodiscard]] bool is_array() const { return (bits >> 63 & 1) != 0; }
  [[nodiscard]] bool is_inlined() const { return (bits >> 62 & 1) != 0; }
  [[nodiscard]] bool is_compressed() const { return (bits >> 61 & 1) != 0; }
};

/// A file's bytes, and the tables that its values refer to. Everything here throws FileError.
struct CrateFile {
  std::string bytes;
  std::string name;
  int minor_version = 0;
  std::vector<std::string> tokens;
  /// These are indices into `tokens`.
  std::vector<uint32_t> strings;
  std::vector<std::string> paths;

  [[nodiscard]] CrateCursor at(uint64_t offset) const { return {bytes, offset, name}; }
  template <class T, class Index>
  [[nodiscard]] const T& entry(const std::vector<T>& table, Index index) const {
    at(0).require(static_cast<uint64_t>(index) < table.size());
    return table[static_cast<size_t>(index)];
  }
  [[nodiscard]] const std::string& string_at(uint32_t index) const { return entry(tokens, entry(strings, index)); }

  /// A value of a type that Durer has no use for is empty.
  [[nodiscard]] UsdValue decode(CrateValue value) const;
  [[nodiscard]] UsdListEdit decode_list(CrateValue value) const;
  [[nodiscard]] std::vector<std::pair<double, CrateValue>> decode_samples(CrateValue value) const;
};

}  // namespace durer
