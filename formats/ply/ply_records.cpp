#include "formats/ply/ply_records.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/text/numbers.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

std::optional<PlyType> ply_type_named(std::string_view name) {
  static const std::vector<std::pair<std::vector<std::string_view>, PlyType>> kTypes{
      {{"char", "int8"}, {1, true}},
      {{"uchar", "uint8"}, {1}},
      {{"short", "int16"}, {2, true}},
      {{"ushort", "uint16"}, {2}},
      {{"int", "int32"}, {4, true}},
      {{"uint", "uint32"}, {4}},
      {{"int64"}, {8, true}},
      {{"uint64"}, {8}},
      {{"float", "float32"}, {4, true, true}},
      {{"double", "float64"}, {8, true, true}}};
  for (const auto& [spellings, type] : kTypes) {
    if (std::find(spellings.begin(), spellings.end(), name) != spellings.end()) return type;
  }
  return std::nullopt;
}

}  // namespace

std::optional<size_t> PlyElement::find(std::initializer_list<std::string_view> names) const {
  for (const std::string_view wanted : names) {
    for (size_t i = 0; i < properties.size(); ++i) {
      if (properties[i].name == wanted) return i;
    }
  }
  return std::nullopt;
}

PlyRecords::PlyRecords(std::istream& stream, const std::string& file, Warnings& warnings, Progress& progress)
    : stream_(stream), file_(file), warnings_(warnings), progress_(progress), size_(size_of(stream)) {
  lines_.emplace(stream, file, progress);
  read_header();
  if (!is_text_) seek_binary_body();
}

void PlyRecords::read_header() {
  constexpr uint64_t kMaxHeaderLines = 10'000;
  for (std::string_view line; lines_->next(line) && lines_->number() < kMaxHeaderLines;) {
    if (to_lower(trim(line)) != "end_header") {
      read_declaration(line);
    } else if (has_format_) {
      return;
    } else {
      throw FileError(file_, lines_->number(), "its header names no format");
    }
  }
  throw FileError(file_, "its header has no end_header line, so it is cut short or is not a PLY model");
}

void PlyRecords::read_declaration(std::string_view line) {
  const std::string_view whole = line;
  const auto word = [&] { return to_lower(take_word(line)); };
  const auto refuse = [&](const char* cause) {
    return FileError(file_, lines_->number(), cause + in_quotes(trim(whole)));
  };
  const std::string keyword = word();
  if (keyword == "format") {
    const std::string format = word();
    is_text_ = format == "ascii";
    is_big_endian_ = format == "binary_big_endian";
    has_format_ = true;
    if (!is_text_ && !is_big_endian_ && format != "binary_little_endian")
      throw refuse("this format is not one of PLY's: ");
  } else if (keyword == "element") {
    PlyElement& element = elements_.emplace_back();
    element.name = word();
    const double count = number_in(take_word(line));
    if (!(count >= 0 && count < 1e18)) throw refuse("this element has no count: ");
    element.count = static_cast<uint64_t>(count);
  } else if (keyword == "property") {
    std::string type = word();
    const bool is_list = type == "list";
    const std::optional<PlyType> count_type = is_list ? ply_type_named(word()) : std::nullopt;
    const std::optional<PlyType> value_type = ply_type_named(is_list ? word() : type);
    if (elements_.empty() || !value_type || is_list != count_type.has_value())
      throw refuse("this property cannot be read: ");
    elements_.back().properties.push_back({word(), *value_type, count_type});
  } else if (keyword == "comment" && word() == "texturefile") {
    textures_.emplace_back(trim(line));
  }
}

void PlyRecords::seek_binary_body() {
  const std::string start = to_lower(first_bytes(stream_, 1 << 20));
  size_t end = start.find("\nend_header");
  if (end == std::string::npos) end = start.find("\rend_header");
  if (end != std::string::npos) end = start.find_first_of("\r\n", end + 1);
  if (end == std::string::npos) throw FileError(file_, "it is cut short, or its binary data has been saved as text");
  // The body may itself start with a line feed, so one counts as part of the header's end only if the other lines end
  // in CR LF.
  const bool ends_with_both = start.compare(end, 2, "\r\n") == 0 && start.find('\n') < end;
  bytes_read_ = end + (ends_with_both ? 2 : 1);
  stream_.seekg(static_cast<std::streamoff>(bytes_read_));
}

double PlyRecords::take_number(const PlyType& type) {
  if (is_text_) {
    // The first record shows whether an element's records continue across lines, so that one short line loses only
    // itself.
    if (trim(rest_).empty() && (is_first_record_ || flows_)) flows_ = next_line();
    const std::string_view word = take_word(rest_);
    ran_out_ |= word.empty();
    return word.empty() ? kMissing : number_in(word);
  }
  const auto bytes = static_cast<size_t>(type.bytes);
  if (rest_.size() < bytes) {
    constexpr size_t kBlockBytes = 1 << 18;
    const size_t kept = rest_.size();
    block_ = std::string(rest_) + std::string(kBlockBytes, '\0');
    block_.resize(kept + static_cast<size_t>(stream_.read(&block_[kept], kBlockBytes).gcount()));
    progress_.report(static_cast<double>(bytes_read_ += block_.size() - kept) / static_cast<double>(size_));
    rest_ = block_;
    if ((ran_out_ = rest_.size() < bytes)) return kMissing;
  }
  const double value = type.value_at(rest_.data(), is_big_endian_);
  rest_.remove_prefix(bytes);
  return value;
}

std::optional<PlyLayout> PlyRecords::layout_of(const PlyElement& element) const {
  if (is_text_ || element.properties.empty()) return std::nullopt;
  PlyLayout layout{&element, is_big_endian_, {}, {bytes_read_ - rest_.size()}};
  size_t& size = layout.range.record_bytes;
  for (const PlyProperty& property : element.properties) {
    layout.offsets.push_back(size += static_cast<size_t>(property.count_type.value_or(PlyType{}).bytes));
    size += static_cast<size_t>(property.type.bytes) * (property.count_type ? 3 : 1);
  }
  layout.range.count = std::min(element.count, (size_ - layout.range.offset) / size);
  return layout;
}

void PlyRecords::skip(const PlyLayout& layout, uint64_t records) {
  bytes_read_ = layout.range.offset + records * layout.range.record_bytes;
  rest_ = {};
  stream_.clear();
  stream_.seekg(static_cast<std::streamoff>(bytes_read_));
}

uint64_t PlyRecords::room_for(const PlyElement& element) const {
  constexpr uint64_t kMinRecordBytes = 6;  // A record is at least three digits, each followed by a blank.
  return std::min(element.count, size_ / kMinRecordBytes);
}

bool PlyRecords::next_line() {
  while (lines_->next(rest_)) {
    const std::string_view text = trim(rest_);
    if (!text.empty() && !text.starts_with('#') &&
        !(to_lower(text.front()) == 'c' && to_lower(text.substr(0, 7)) == "comment"))
      return true;
  }
  rest_ = {};
  return false;
}

bool PlyRecords::next(const PlyElement& element) {
  is_first_record_ = std::exchange(element_, &element) != &element;
  if (is_first_record_) flows_ = false;
  if (is_text_ && !next_line()) return false;
  values_.clear();
  starts_.assign(1, 0);
  ran_out_ = false;
  for (const PlyProperty& property : element.properties) {
    const double count = property.count_type ? take_number(*property.count_type) : 1;
    for (uint64_t i = 0; static_cast<double>(i) < count && !ran_out_; ++i)
      values_.push_back(take_number(property.type));
    if (ran_out_) values_.resize(starts_.back());
    starts_.push_back(values_.size());
  }
  if (ran_out_ && is_text_ && !warnings_.count_repeat("record"))
    warnings_.add("record", file_, line(),
                  "this line has fewer numbers than the header gives a " + printable(element.name));
  if (flows_ && !trim(rest_).empty()) {
    flows_ = false;
    values_.assign(values_.size(), kMissing);
    warnings_.add("flow", file_, line(),
                  "a " + printable(element.name) + " before this line has fewer numbers than the header gives it");
  }
  return is_text_ || !ran_out_;
}

double PlyRecords::value(size_t property) const { return list(property).empty() ? kMissing : list(property).front(); }

}  // namespace durer
