#include "formats/pcd/pcd_reader.h"

#include <algorithm>
#include <utility>

#include "formats/files/little_endian.h"
#include "formats/mesh/point_cloud.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/text/text_lines.h"

namespace durer {
namespace {

struct PcdField {
  std::string name;
  size_t size = 4;
  char type = 'f';
  size_t count = 1;
  /// These count the fields before this one.
  size_t bytes_before = 0;
  size_t numbers_before = 0;

  [[nodiscard]] double value_in(std::string_view bytes, size_t at) const {
    if (type == 'f') return size == 8 ? little_endian<double>(bytes, at) : little_endian<float>(bytes, at);
    const uint64_t high = little_endian<uint64_t>(bytes, at) << (64 - 8 * size);
    return type == 'i' ? static_cast<double>(static_cast<int64_t>(high) >> (64 - 8 * size))
                       : static_cast<double>(high >> (64 - 8 * size));
  }
};

struct PcdHeader {
  std::vector<PcdField> fields;
  size_t point_bytes = 0;
  std::map<std::string, double> counts{{"height", 1}};
  std::string data;

  [[nodiscard]] const PcdField* field(std::string_view name) const {
    const auto found =
        std::find_if(fields.begin(), fields.end(), [&](const PcdField& own) { return own.name == name; });
    return found == fields.end() ? nullptr : &*found;
  }
  uint64_t points() {
    const double count = counts.count("points") > 0 ? counts["points"] : counts["width"] * counts["height"];
    return count >= 0 && count < 1e15 ? static_cast<uint64_t>(count) : 0;
  }
};

PcdHeader read_pcd_header(TextLines& lines, const std::string& file) {
  constexpr uint64_t kMaxHeaderLines = 1000;
  PcdHeader header;
  for (std::string_view line; header.data.empty() && lines.next(line) && lines.number() < kMaxHeaderLines;) {
    const std::string keyword = to_lower(take_word(line));
    std::string word;
    for (size_t i = 0; !(word = to_lower(take_word(line))).empty(); ++i) {
      const double number = number_in(word);
      const size_t small = number >= 0 && number <= 65536 ? static_cast<size_t>(number) : 0;
      if (keyword == "fields" || keyword == "columns") header.fields.push_back({word});
      if (keyword == "size" && i < header.fields.size()) header.fields[i].size = small;
      if (keyword == "type" && i < header.fields.size()) header.fields[i].type = word.front();
      if (keyword == "count" && i < header.fields.size()) header.fields[i].count = small;
      if (keyword == "width" || keyword == "height" || keyword == "points") header.counts[keyword] = number;
      if (keyword == "data") header.data = word;
    }
  }
  if (header.data != "ascii" && header.data != "binary" && header.data != "binary_compressed")
    throw FileError(file, lines.number(), "its header does not end in a DATA line of PCD's");
  size_t numbers = 0;
  for (PcdField& field : header.fields) {
    if (field.size < 1 || field.size > 8 || field.count < 1 || header.point_bytes > 1 << 24)
      throw FileError(file, "its field " + in_quotes(field.name) + " has no usable size");
    field.bytes_before = std::exchange(header.point_bytes, header.point_bytes + field.size * field.count);
    field.numbers_before = std::exchange(numbers, numbers + field.count);
  }
  if (header.field("x") == nullptr || header.field("y") == nullptr)
    throw FileError(file, "its points have no x and y fields");
  return header;
}

/// Decompresses Lehmann's LZF, which has runs of literals and back references. Returns nothing if the data is damaged.
std::optional<std::string> lzf_unpacked(std::string_view packed, size_t size) {
  std::string bytes;
  for (size_t at = 0; at < packed.size() && bytes.size() <= size;) {
    const auto take = [&] { return size_t{little_endian<uint8_t>(packed, at++)}; };
    const size_t control = take();
    if (control < 32) {
      bytes += packed.substr(std::exchange(at, at + control + 1), control + 1);
      continue;
    }
    const size_t length = 2 + (control >> 5) + (control >> 5 == 7 ? take() : 0);
    const size_t distance = ((control & 31) << 8) + take() + 1;
    if (distance > bytes.size()) return std::nullopt;
    for (size_t i = 0; i < length; ++i) bytes.push_back(bytes[bytes.size() - distance]);
  }
  return bytes.size() == size ? std::optional(std::move(bytes)) : std::nullopt;
}

class PcdPoints {
 public:
  explicit PcdPoints(const PcdHeader& header)
      : position_{header.field("x"), header.field("y"), header.field("z")},
        normal_{header.field("normal_x"), header.field("normal_y"), header.field("normal_z")},
        colour_(header.field(header.field("rgb") != nullptr ? "rgb" : "rgba")),
        intensity_(header.field("intensity")),
        label_(header.field("label")) {}

  /// value(field) gives a number, and bits(field) the word that a colour is packed in.
  template <class Value, class Bits>
  void add(const Value& value, const Bits& bits, uint64_t line, PointBlock& block) const {
    const auto triple = [&](const std::array<const PcdField*, 3>& fields) {
      const auto at = [&](size_t axis) { return fields[axis] != nullptr ? value(*fields[axis]) : 0; };
      return dvec3(at(0), at(1), at(2));
    };
    const dvec3 position = triple(position_);
    if (glm::any(glm::isnan(position))) return;  // A depth camera writes NaN where it saw nothing.
    if (!block.add(position, line)) return;
    if (normal_[0] != nullptr) block.set_normal(triple(normal_));
    if (intensity_ != nullptr) block.set_intensity(value(*intensity_));
    if (label_ != nullptr) block.set_class(value(*label_));
    if (colour_ == nullptr) return;
    const uint32_t packed = bits(*colour_);
    block.set_colour(dvec3(packed >> 16 & 255, packed >> 8 & 255, packed & 255) / 255.0);
  }

 private:
  std::array<const PcdField*, 3> position_;
  std::array<const PcdField*, 3> normal_;
  const PcdField* colour_;
  const PcdField* intensity_;
  const PcdField* label_;
};

/// Both return how many records there were.
uint64_t read_pcd_text(TextLines& lines, const PcdPoints& points, PointCloud& cloud) {
  uint64_t count = 0;
  std::vector<std::string_view> words;
  for (std::string_view line; lines.next(line);) {
    words.clear();
    for (std::string_view word; !(word = take_word(line)).empty();) words.push_back(word);
    if (words.empty() || words.front().starts_with('#')) continue;
    const auto value = [&](const PcdField& field) {
      return field.numbers_before < words.size() ? number_in(words[field.numbers_before]) : std::nan("");
    };
    // A packed colour is written as a whole number, or as the float that has its bits.
    const auto bits = [&](const PcdField& field) {
      const double number = value(field);
      const bool is_whole = number == std::floor(number) && std::abs(number) <= UINT32_MAX;
      return is_whole ? static_cast<uint32_t>(static_cast<int64_t>(number))
                      : glm::floatBitsToUint(static_cast<float>(std::abs(number) < 3.5e38 ? number : 0));
    };
    points.add(value, bits, lines.number(), cloud.next());
    ++count;
  }
  return count;
}

uint64_t read_pcd_binary(std::istream& stream, PcdHeader& header, const std::string& file, PointCloud& cloud,
                         ThreadPool& pool, Progress& progress) {
  const std::string start = to_lower(first_bytes(stream, 1 << 20));
  const size_t keyword = start.find("\ndata");
  const size_t end = keyword == std::string::npos ? keyword : start.find('\n', keyword + 1);
  if (end == std::string::npos) throw FileError(file, "it is cut short, or its binary data has been saved as text");
  const PcdPoints points(header);
  const auto add = [&](std::string_view bytes, const auto& place, PointBlock& block) {
    points.add([&](const PcdField& field) { return field.value_in(bytes, place(field)); },
               [&](const PcdField& field) { return little_endian<uint32_t>(bytes, place(field)); }, 0, block);
  };
  if (header.data == "binary") {
    const uint64_t count = std::min(header.points(), (size_of(stream) - end - 1) / header.point_bytes);
    return cloud.add_records(stream, {end + 1, header.point_bytes, count}, pool, progress,
                             [&](std::string_view record, PointBlock& block) {
                               add(
                                   record, [](const PcdField& field) { return field.bytes_before; }, block);
                             });
  }
  const std::string whole = all_bytes(stream);
  const std::string_view body = std::string_view(whole).substr(end + 1);
  const std::optional<std::string> bytes =
      lzf_unpacked(body.substr(std::min<size_t>(8, body.size()), little_endian<uint32_t>(body, 0)),
                   little_endian<uint32_t>(body, 4));
  if (!bytes) throw FileError(file, "its compressed data is damaged or cut short");
  const auto count = static_cast<size_t>(std::min<uint64_t>(header.points(), bytes->size() / header.point_bytes));
  for (size_t i = 0; i < count; ++i) {
    if (i % PointBlock::kUsualSize == 0) progress.report(static_cast<double>(i) / static_cast<double>(count));
    // Compressed data stores all values of one field, and then all values of the next.
    add(
        *bytes, [&](const PcdField& field) { return field.bytes_before * count + i * field.size * field.count; },
        cloud.next());
  }
  return count;
}

/// Returns true if the bounds fit in the view of a depth camera at the origin, as a crop of a depth image does.
bool lies_in_view_along_z(const DBox& bounds) {
  constexpr double kWidestSlope = 0.8;  // This is the slope of a view that is 77 degrees wide.
  // This is a fraction of the farthest depth. An object that stands on the plane z = 0 comes nearer.
  constexpr double kNearestDepthFraction = 0.1;
  const dvec3 reach = glm::max(-bounds.low, bounds.high);
  return (bounds.low.z > 0 || bounds.high.z < 0) && std::max(reach.x, reach.y) < kWidestSlope * reach.z &&
         std::min(std::abs(bounds.low.z), std::abs(bounds.high.z)) > kNearestDepthFraction * reach.z;
}

/// A grid of points is either a depth image, which lies in front of its camera, or the rings of a lidar around it.
bool could_be_depth_image(const DBox& bounds) {
  constexpr double kWidestSlope = 2;  // This is the slope of a view that is 127 degrees wide.
  const dvec3 reach = glm::max(-bounds.low, bounds.high);
  return (bounds.low.z >= 0 || bounds.high.z <= 0) && std::max(reach.x, reach.y) < kWidestSlope * reach.z;
}

}  // namespace

bool is_pcd(const FileStart& start) {
  const std::string text = to_lower(start.bytes.substr(0, 512));
  return text.starts_with("# .pcd") || (text.starts_with("version") && text.find("\nfields ") != std::string::npos);
}

Asset read_pcd(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  if (const auto content = describe_content(first_bytes(*stream, 64)))
    throw WrongFormat(file, "it is not a PCD point cloud but " + *content);
  progress.begin_stage("Reading", 0.6F);
  TextLines lines(*stream, file, progress);
  PcdHeader header = read_pcd_header(lines, file);
  Warnings warnings;
  PointCloud cloud(path, kZUp, files.preview, warnings);
  const uint64_t count = header.data == "ascii" ? read_pcd_text(lines, PcdPoints(header), cloud)
                                                : read_pcd_binary(*stream, header, file, cloud, pool, progress);
  if (count < header.points())
    warnings.add(
        "cut", file, 0,
        "it is cut short, after " + with_thousands(count) + " of its " + with_thousands(header.points()) + " points");
  Asset asset = std::move(cloud).finish(pool, progress);
  // A camera that looks along +z has its rows running down; one that looks along -z has +y up.
  if ((header.counts["height"] > 1 && could_be_depth_image(asset.bounds)) || lies_in_view_along_z(asset.bounds))
    asset.up = {0, asset.bounds.high.z <= 0 ? 1 : -1, 0};
  return asset;
}

}  // namespace durer
