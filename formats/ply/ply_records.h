// The container of PLY (Turk, 1994): a header that declares elements, and their records as text or binary numbers.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/files/warnings.h"
#include "formats/text/text_lines.h"

namespace durer {

struct PlyType {
  int bytes = 0;
  bool is_signed = false;
  bool is_float = false;
};

struct PlyProperty {
  std::string name;  ///< in lower case
  PlyType type;
  std::optional<PlyType> count_type;  ///< of a list
};

struct PlyElement {
  std::string name;
  std::uint64_t count = 0;
  std::vector<PlyProperty> properties;

  /// The place of the first of these names that it has.
  [[nodiscard]] std::optional<size_t> find(std::initializer_list<std::string_view> names) const;
};

class PlyRecords {
 public:
  /// Reads the header. Throws FileError.
  PlyRecords(std::istream& stream, const std::string& file, Warnings& warnings, Progress& progress);

  [[nodiscard]] const std::vector<PlyElement>& elements() const { return elements_; }
  /// From MeshLab's "comment TextureFile".
  [[nodiscard]] const std::vector<std::string>& textures() const { return textures_; }

  /// Reads the next record, which must be one of `element`. Returns false where the file ends.
  bool next(const PlyElement& element);
  /// NaN where a text record has too few numbers, or a list is empty.
  [[nodiscard]] double value(size_t property) const;
  [[nodiscard]] std::span<const double> list(size_t property) const {
    return std::span(values_).subspan(starts_[property], starts_[property + 1] - starts_[property]);
  }
  /// Of the record; 0 in a binary file.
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
