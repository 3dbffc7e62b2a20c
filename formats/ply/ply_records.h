// The container of PLY (Turk, 1994): a header that declares elements, and their records as text or binary numbers.
#pragma once

#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include <array>
#include "formats/files/record_blocks.h"
#include "formats/files/warnings.h"
#include "formats/text/text_lines.h"

namespace durer {

struct PlyType {
  int bytes = 0;
  bool is_signed = false;
  bool is_float = false;

  [[nodiscard]] double value_at(const char* first, bool is_big_endian) const {
    switch (bytes) {
      case 1: return is_signed ? read<int8_t>(first, false) : read<uint8_t>(first, false);
      case 2: return is_signed ? read<int16_t>(first, is_big_endian) : read<uint16_t>(first, is_big_endian);
      case 4:
        return is_float    ? read<float>(first, is_big_endian)
               : is_signed ? read<int32_t>(first, is_big_endian)
                           : read<uint32_t>(first, is_big_endian);
      default:
        return is_float    ? read<double>(first, is_big_endian)
               : is_signed ? read<int64_t>(first, is_big_endian)
                           : read<uint64_t>(first, is_big_endian);
    }
  }

 private:
  template <class T>
  static double read(const char* first, bool is_reversed) {
    std::array<char, sizeof(T)> reversed{};
    if (is_reversed) std::reverse_copy(first, first + sizeof(T), reversed.begin());
    T value{};
    std::memcpy(&value, is_reversed ? reversed.data() : first, sizeof value);
    return static_cast<double>(value);
  }
};

struct PlyProperty {
  std::string name;  ///< The name is in lower case.
  PlyType type;
  std::optional<PlyType> count_type;  ///< This is set if the property is a list.
};

struct PlyElement {
  std::string name;
  std::uint64_t count = 0;
  std::vector<PlyProperty> properties;

  /// Returns the index of the first of these names that the element has.
  [[nodiscard]] std::optional<size_t> find(std::initializer_list<std::string_view> names) const;
};

/// Binary records that all have the same size, since each list in them has three entries.
struct PlyLayout {
  const PlyElement* element = nullptr;
  bool is_big_endian = false;
  /// The offset of each property's first value.
  std::vector<size_t> offsets;
  /// The records of the element that the file has room for.
  RecordRange range;

  [[nodiscard]] double value(std::string_view record, size_t property, size_t entry = 0) const {
    const PlyType& type = element->properties[property].type;
    return type.value_at(&record[offsets[property] + entry * static_cast<size_t>(type.bytes)], is_big_endian);
  }
  /// Returns true if each of the record's lists has three entries.
  [[nodiscard]] bool fits(std::string_view record) const {
    for (size_t i = 0; i < offsets.size(); ++i) {
      const std::optional<PlyType>& count = element->properties[i].count_type;
      if (count && count->value_at(&record[offsets[i] - static_cast<size_t>(count->bytes)], is_big_endian) != 3)
        return false;
    }
    return true;
  }
};

class PlyRecords {
 public:
  /// Reads the header. Throws FileError.
  PlyRecords(std::istream& stream, const std::string& file, Warnings& warnings, Progress& progress);

  [[nodiscard]] const std::vector<PlyElement>& elements() const { return elements_; }
  /// Returns the textures that MeshLab's "comment TextureFile" lines name.
  [[nodiscard]] const std::vector<std::string>& textures() const { return textures_; }

  /// Returns the fixed layout of the next element of a binary file. The caller may read records through it and then
  /// skip them.
  [[nodiscard]] std::optional<PlyLayout> layout_of(const PlyElement& element) const;
  void skip(const PlyLayout& layout, uint64_t records);
  /// Returns the maximum number of an element's records that the file has room for.
  [[nodiscard]] uint64_t room_for(const PlyElement& element) const;

  /// Reads the next record, which must be one of `element`. Returns false where the file ends.
  bool next(const PlyElement& element);
  /// Returns a property of the current record. It is NaN if a text record has too few numbers, or if a list is empty.
  [[nodiscard]] double value(size_t property) const;
  [[nodiscard]] std::span<const double> list(size_t property) const {
    return std::span(values_).subspan(starts_[property], starts_[property + 1] - starts_[property]);
  }
  /// Returns the line of the current record, or 0 in a binary file.
  [[nodiscard]] std::uint64_t line() const { return is_text_ ? lines_->number() : 0; }

 private:
  void read_header();
  void read_declaration(std::string_view line);
  void seek_binary_body();
  bool next_line();
  double take_number(const PlyType& type);

  std::istream& stream_;
  const std::string& file_;
  Warnings& warnings_;
  Progress& progress_;
  std::uint64_t size_;
  std::optional<TextLines> lines_;
  bool has_format_ = false;
  bool is_text_ = true;
  bool is_big_endian_ = false;
  std::vector<PlyElement> elements_;
  std::vector<std::string> textures_;

  std::string_view rest_;
  std::string block_;
  std::uint64_t bytes_read_ = 0;
  const PlyElement* element_ = nullptr;
  bool is_first_record_ = false;
  bool flows_ = false;
  bool ran_out_ = false;
  std::vector<double> values_;
  std::vector<size_t> starts_;
};

}  // namespace durer
