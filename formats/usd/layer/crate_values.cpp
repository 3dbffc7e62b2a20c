#include "formats/usd/layer/crate_values.h"

#include <array>
#include <cmath>
#include <glm/gtc/packing.hpp>

namespace durer {
namespace {

enum class CrateScalar : uint8_t { None, Byte, Int, Uint, Int64, Uint64, Half, Float, Double };

struct CrateNumbers {
  CrateScalar scalar = CrateScalar::None;
  size_t width = 1;
  /// The side of a matrix, or 0.
  size_t side = 0;

  [[nodiscard]] size_t scalar_bytes() const {
    return std::array<size_t, 9>{0, 1, 4, 4, 8, 8, 2, 4, 8}[static_cast<size_t>(scalar)];
  }

  [[nodiscard]] double read(CrateCursor& cursor) const {
    switch (scalar) {
      case CrateScalar::Byte: return cursor.read<uint8_t>();
      case CrateScalar::Int: return cursor.read<int32_t>();
      case CrateScalar::Uint: return cursor.read<uint32_t>();
      case CrateScalar::Int64: return static_cast<double>(cursor.read<int64_t>());
      case CrateScalar::Uint64: return static_cast<double>(cursor.read<uint64_t>());
      case CrateScalar::Half: return glm::unpackHalf1x16(cursor.read<uint16_t>());
      case CrateScalar::Float: return cursor.read<float>();
      default: return cursor.read<double>();
    }
  }

  [[nodiscard]] std::vector<double> read(CrateCursor& cursor, uint64_t count, const std::string& file) const {
    cursor.require(count <= UINT32_MAX);
    CrateCursor own(cursor.take(count * width * scalar_bytes()), 0, file);
    std::vector<double> numbers(static_cast<size_t>(count * width));
    for (double& number : numbers) number = read(own);
    return numbers;
  }
};

CrateNumbers numbers_of(CrateType type) {
  constexpr std::array kOfVectors{CrateScalar::Double, CrateScalar::Float, CrateScalar::Half, CrateScalar::Int};
  const auto id = static_cast<size_t>(type);
  if (id >= 1 && id <= 9) return {static_cast<CrateScalar>(std::max<size_t>(id - 1, 1))};
  if (id >= 13 && id <= 15) return {CrateScalar::Double, (id - 11) * (id - 11), id - 11};
  if (id >= 16 && id <= 18) return {kOfVectors[id - 16], 4};
  if (id >= 19 && id <= 30) return {kOfVectors[(id - 19) % 4], 2 + (id - 19) / 4};
  if (type == CrateType::TimeCode || type == CrateType::DoubleVector) return {CrateScalar::Double};
  return {};
}

std::vector<double> inlined_numbers(const CrateFile& crate, CrateValue value, CrateNumbers type) {
  CrateCursor cursor({reinterpret_cast<const char*>(&value.bits), 4}, 0, crate.name);
  if (type.width == 1 && type.scalar_bytes() == 8)
    type.scalar = type.scalar == CrateScalar::Double  ? CrateScalar::Float
                  : type.scalar == CrateScalar::Int64 ? CrateScalar::Int
                                                      : CrateScalar::Uint;
  if (type.width * type.scalar_bytes() <= 4) return type.read(cursor, 1, crate.name);
  // A vector, or the diagonal of a matrix, is stored as signed bytes.
  std::vector<double> numbers(type.width);
  for (size_t i = 0; i < numbers.size(); i += type.side + 1) numbers[i] = cursor.read<int8_t>();
  return numbers;
}

std::vector<double> compressed_numbers(const CrateFile& crate, CrateCursor& cursor, uint64_t count,
                                       const CrateNumbers& type) {
  const bool is_float = type.scalar >= CrateScalar::Half;
  const char coding = is_float ? cursor.read<char>() : 'i';
  cursor.require(type.width == 1 && type.scalar != CrateScalar::Byte && (coding == 'i' || coding == 't'));
  const std::vector<double> table =
      coding == 't' ? type.read(cursor, cursor.read<uint32_t>(), crate.name) : std::vector<double>();
  const std::vector<int64_t> integers = cursor.read_integers(count, is_float ? 4 : type.scalar_bytes());
  std::vector<double> numbers(integers.size());
  for (size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = coding == 't' ? crate.entry(table, integers[i]) : static_cast<double>(integers[i]);
  return numbers;
}

uint64_t read_array_size(const CrateFile& crate, CrateCursor& cursor) {
  if (crate.minor_version < 5) cursor.take(4);
  return crate.minor_version < 7 ? cursor.read<uint32_t>() : cursor.read<uint64_t>();
}

/// Skips a dictionary, each of whose values is an offset to a representation that ends the entry.
void skip_dictionary(CrateCursor& cursor) {
  constexpr size_t kMinEntryBytes = 20;
  for (size_t count = cursor.read_count(kMinEntryBytes); count > 0; --count) {
    cursor.take(4);
    cursor.take(cursor.read<uint64_t>());
  }
}

UsdTarget read_crate_target(const CrateFile& crate, CrateCursor& cursor, CrateType type) {
  const auto index = cursor.read<uint32_t>();
  if (type == CrateType::TokenListEdit) return {.path = crate.entry(crate.tokens, index)};
  if (type == CrateType::StringListEdit) return {.path = crate.string_at(index)};
  if (type == CrateType::PathListEdit) return {.path = crate.entry(crate.paths, index)};
  UsdTarget target{crate.string_at(index), crate.entry(crate.paths, cursor.read<uint32_t>())};
  if (type == CrateType::ReferenceListEdit || crate.minor_version >= 8)
    target.time = {cursor.read<double>(), cursor.read<double>()};
  if (type == CrateType::ReferenceListEdit) skip_dictionary(cursor);
  return target;
}

}  // namespace

UsdValue CrateFile::decode(CrateValue value) const {
  constexpr uint64_t kMinCompressedCount = 16;
  if (value.type() == CrateType::Indirect) {
    CrateCursor cursor = at(value.payload());
    cursor.jump();
    value = {cursor.read<uint64_t>()};
  }
  const CrateType type = value.type();
  const CrateNumbers numbers = numbers_of(type);
  const bool is_vector =
      type == CrateType::TokenVector || type == CrateType::StringVector || type == CrateType::DoubleVector;
  const bool is_text =
      (type >= CrateType::String && type <= CrateType::Asset) || (is_vector && type != CrateType::DoubleVector);
  UsdValue result{.width = numbers.width, .is_blocked = type == CrateType::Block};
  if ((!is_text && numbers.scalar == CrateScalar::None) || (value.is_array() && value.payload() == 0)) return result;

  if (value.is_inlined()) {
    const auto index = static_cast<uint32_t>(value.payload());
    if (is_text) result.texts = {type == CrateType::String ? string_at(index) : entry(tokens, index)};
    if (!is_text) result.numbers = inlined_numbers(*this, value, numbers);
    return result;
  }
  CrateCursor cursor = at(value.payload());
  const uint64_t count = is_vector ? cursor.read<uint64_t>() : value.is_array() ? read_array_size(*this, cursor) : 1;
  for (uint64_t i = 0; is_text && i < count; ++i) {
    const auto index = cursor.read<uint32_t>();
    result.texts.push_back(type == CrateType::Token || type == CrateType::TokenVector ? entry(tokens, index)
                                                                                      : string_at(index));
  }
  if (!is_text)
    result.numbers = value.is_compressed() && count >= kMinCompressedCount
                         ? compressed_numbers(*this, cursor, count, numbers)
                         : numbers.read(cursor, count, name);
  return result;
}

UsdListEdit CrateFile::decode_list(CrateValue value) const {
  enum Part : uint8_t { kIsExplicit = 1, kExplicit = 2, kAdded = 4, kDeleted = 8, kPrepended = 32, kAppended = 64 };
  const CrateType type = value.type();
  CrateCursor cursor = at(value.payload());
  UsdListEdit list;
  if (type == CrateType::Payload) {
    const UsdTarget target = read_crate_target(*this, cursor, type);
    list.replacement.emplace(target.asset.empty() && target.path.empty() ? 0 : 1, target);
  }
  if ((type < CrateType::TokenListEdit || type > CrateType::ReferenceListEdit) && type != CrateType::PayloadListEdit)
    return list;

  const auto parts = cursor.read<uint8_t>();
  const auto read = [&](Part part, std::vector<UsdTarget>& targets) {
    for (size_t count = (parts & part) != 0 ? cursor.read_count(4) : 0; count > 0; --count)
      targets.push_back(read_crate_target(*this, cursor, type));
  };
  if ((parts & (kIsExplicit | kExplicit)) != 0) read(kExplicit, list.replacement.emplace());
  read(kAdded, list.appended);
  read(kPrepended, list.prepended);
  read(kAppended, list.appended);
  read(kDeleted, list.deleted);
  return list;
}

std::vector<std::pair<double, CrateValue>> CrateFile::decode_samples(CrateValue value) const {
  CrateCursor cursor = at(value.payload());
  cursor.jump();
  const std::vector<double> times = decode({cursor.read<uint64_t>()}).numbers;
  cursor.jump();
  cursor.require(cursor.read_count(sizeof(CrateValue)) == times.size());
  std::vector<std::pair<double, CrateValue>> samples;
  for (const double time : times) {
    cursor.require(samples.empty() ? !std::isnan(time) : time >= samples.back().first);
    samples.emplace_back(time, CrateValue{cursor.read<uint64_t>()});
  }
  return samples;
}

}  // namespace durer
