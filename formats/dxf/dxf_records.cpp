#include "formats/dxf/dxf_records.h"

#include <algorithm>
#include <utility>

#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/files/warnings.h"
#include "formats/text/numbers.h"
#include "formats/text/text_lines.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

enum class ValueType : uint8_t { Text, Chunk, Double, Int8, Int16, Int32, Int64 };

ValueType type_of_code(int code) {
  struct Range {
    int last;
    ValueType type;
  };
  using enum ValueType;
  static constexpr std::array<Range, 25> kRanges{
      {{9, Text},     {59, Double},  {79, Int16},   {99, Int32}, {109, Text},  {149, Double}, {169, Int64},
       {179, Int16},  {239, Double}, {289, Int16},  {299, Int8}, {309, Text},  {319, Chunk},  {369, Text},
       {389, Int16},  {399, Text},   {409, Int16},  {419, Text}, {429, Int32}, {439, Text},   {459, Int32},
       {469, Double}, {1003, Text},  {1004, Chunk}, {1009, Text}}};
  for (const Range& range : kRanges) {
    if (code <= range.last) return range.type;
  }
  return code < 1060 ? Double : code <= 1070 ? Int16 : Int32;
}

class RecordAssembler {
 public:
  explicit RecordAssembler(const std::function<void(DxfRecord&&)>& take) : take_(take) {}

  void add_text(int code, std::string_view text, uint64_t line) {
    if (code == 2 && record_.name.empty()) record_.name = text;
    if (code == 8) record_.layer = text;
    if (code != 0 && code != 9) return;
    flush();
    record_.type = text;
    record_.line = line;
  }
  void add_number(int code, double value) {
    constexpr int kFirstExtendedCode = 1000;
    if (code < kFirstExtendedCode) record_.numbers.push_back({code, value});
  }
  [[nodiscard]] bool is_at_end() const { return record_.type == "EOF"; }
  void flush() {
    if (!record_.type.empty()) take_(std::exchange(record_, {}));
  }

 private:
  const std::function<void(DxfRecord&&)>& take_;
  DxfRecord record_;
};

void read_text_groups(std::istream& stream, const std::string& file, Progress& progress, RecordAssembler& records) {
  TextLines lines(stream, file, progress);
  for (std::string_view line; !records.is_at_end() && lines.next(line);) {
    if (trim(line).empty()) continue;
    const double number = number_in(trim(line));
    if (!(std::abs(number) <= INT16_MAX) || number != std::floor(number))
      throw FileError(file, lines.number(), in_quotes(trim(line)) + " is not a DXF group code");
    const auto code = static_cast<int>(number);
    if (!lines.next(line)) return;
    if (type_of_code(code) == ValueType::Text) {
      records.add_text(code, trim(line), lines.number());
    } else if (type_of_code(code) != ValueType::Chunk) {
      records.add_number(code, number_in(trim(line)));
    }
  }
}

void read_binary_groups(std::string_view bytes, Progress& progress, RecordAssembler& records) {
  size_t at = kBinaryDxfSignature.size() + 4;
  const auto take = [&](auto type) {
    return little_endian<decltype(type)>(bytes, std::exchange(at, at + sizeof type));
  };
  // Before release 13, a code is one byte, and 255 announces a longer one.
  const bool has_short_codes = little_endian<uint8_t>(bytes, at + 1) != 0;
  while (at < bytes.size() && !records.is_at_end()) {
    progress.throw_if_cancelled();
    const int first = has_short_codes ? take(uint8_t{}) : UINT8_MAX;
    const int code = first == UINT8_MAX ? take(int16_t{}) : first;
    switch (type_of_code(code)) {
      case ValueType::Double: records.add_number(code, take(double{})); break;
      case ValueType::Int8: records.add_number(code, take(uint8_t{})); break;
      case ValueType::Int16: records.add_number(code, take(int16_t{})); break;
      case ValueType::Int32: records.add_number(code, take(int32_t{})); break;
      case ValueType::Int64: at += sizeof(int64_t); break;
      case ValueType::Chunk: at += size_t{1} + little_endian<uint8_t>(bytes, at); break;
      case ValueType::Text:
        const size_t end = bytes.find('\0', at);
        if (end == std::string_view::npos) return;
        records.add_text(code, bytes.substr(at, end - at), 0);
        at = end + 1;
    }
  }
}

}  // namespace

double DxfRecord::number(int code, double fallback) const {
  const auto found =
      std::find_if(numbers.begin(), numbers.end(), [&](const Group& group) { return group.code == code; });
  return found != numbers.end() ? found->value : fallback;
}

int32_t DxfRecord::integer(int code, int32_t fallback) const {
  const double value = number(code, fallback);
  return std::abs(value) <= UINT32_MAX ? static_cast<int32_t>(static_cast<int64_t>(value)) : fallback;
}

dvec3 DxfRecord::point(int code, const dvec3& fallback) const {
  return {number(code, fallback.x), number(code + 10, fallback.y), number(code + 20, fallback.z)};
}

std::vector<double> DxfRecord::all_numbers(int code) const {
  std::vector<double> values;
  for (const Group& group : numbers) {
    if (group.code == code) values.push_back(group.value);
  }
  return values;
}

std::vector<dvec3> DxfRecord::all_points(int code) const {
  std::vector<dvec3> points;
  for (const Group& group : numbers) {
    if (group.code == code) points.emplace_back(group.value, 0, 0);
    if (group.code == code + 10 && !points.empty()) points.back().y = group.value;
    if (group.code == code + 20 && !points.empty()) points.back().z = group.value;
  }
  return points;
}

bool read_dxf_records(std::istream& stream, const std::string& file, Progress& progress,
                      const std::function<void(DxfRecord&&)>& take) {
  RecordAssembler records(take);
  if (first_bytes(stream, kBinaryDxfSignature.size()) == kBinaryDxfSignature) {
    read_binary_groups(all_bytes(stream), progress, records);
  } else {
    read_text_groups(stream, file, progress, records);
  }
  // The last record of a truncated file may lack some of its values, so it is dropped.
  return records.is_at_end();
}

}  // namespace durer
