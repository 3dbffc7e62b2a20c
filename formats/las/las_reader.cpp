#include "formats/las/las_reader.h"

#include <atomic>
#include "formats/las/las_units.h"
#include "formats/mesh/map_projection.h"
#include "renderer/core/units.h"

#include "formats/files/limits.h"
#include "formats/files/little_endian.h"
#include "formats/las/laz_points.h"
#include "formats/mesh/point_cloud.h"
#include "formats/text/sniff.h"

namespace durer {
namespace {

/// The minimum record size of a point format, and the offset of its colour, or 0 if it has none.
struct LasFormat {
  size_t bytes;
  size_t colour_at;
};
constexpr std::array<LasFormat, 11> kLasFormats{
    {{20, 0}, {28, 0}, {26, 20}, {34, 28}, {57, 0}, {63, 28}, {30, 0}, {36, 30}, {38, 30}, {59, 0}, {67, 30}}};

struct LasHeader {
  LasHeader(std::string_view bytes, uint64_t file_size, const std::string& file)
      : start(little_endian<uint32_t>(bytes, 96)),
        record_bytes(little_endian<uint16_t>(bytes, 105)),
        stated_count(little_endian<uint32_t>(bytes, 107)) {
    // LAZ sets one of the top two bits of the format's number.
    const size_t number = little_endian<uint8_t>(bytes, 104) % 64;
    is_compressed = little_endian<uint8_t>(bytes, 104) >= 64;
    if (bytes.size() < 227 || start < 227 || start > file_size)
      throw FileError(file, "it is cut short, or its header is damaged");
    if (number >= kLasFormats.size() || record_bytes < kLasFormats[number].bytes)
      throw FileError(file, "its points are of format " + std::to_string(number) + " and " +
                                std::to_string(record_bytes) + " bytes, which LAS does not have");
    has_wide_classes = number >= 6;
    colour_at = kLasFormats[number].colour_at;
    for (int axis = 0; axis < 3; ++axis) {
      scale[axis] = little_endian<double>(bytes, 131 + 8 * static_cast<size_t>(axis));
      offset[axis] = little_endian<double>(bytes, 155 + 8 * static_cast<size_t>(axis));
    }
    for (int axis = 0; axis < 2; ++axis) {
      const size_t at = 179 + 16 * static_cast<size_t>(axis);
      stated_width = std::max(stated_width, little_endian<double>(bytes, at) - little_endian<double>(bytes, at + 8));
    }
    // Waveforms, from 1.3, and further records, from 1.4, may follow the points.
    const std::string_view own = bytes.substr(0, little_endian<uint16_t>(bytes, 94));
    const int minor = little_endian<uint8_t>(bytes, 25);
    uint64_t end = file_size;
    for (const auto& [since, at] : {std::pair{3, size_t{227}}, {4, 235}}) {
      if (const auto next = little_endian<uint64_t>(own, at); minor >= since && next >= start)
        end = std::min(end, next);
    }
    if (minor >= 4 && little_endian<uint64_t>(own, 247) > 0) stated_count = little_endian<uint64_t>(own, 247);
    const uint64_t room = (end - start) / record_bytes;
    // A writer that was interrupted or that appended leaves too low a count. If the records fill the space exactly,
    // their number is used.
    count = stated_count == 0 || (end - start) % record_bytes == 0 ? room : std::min(stated_count, room);
    if (is_compressed) count = stated_count;
    if (is_compressed && count > kMaxPrimitives)
      throw FileError(file, "it has more points than the limit of " + with_thousands(kMaxPrimitives));
  }

  [[nodiscard]] LasPoint point_of(std::string_view record) const {
    const auto flags = little_endian<uint8_t>(record, 15);
    return {little_endian<glm::ivec3>(record, 0), little_endian<uint16_t>(record, 12),
            has_wide_classes ? little_endian<uint8_t>(record, 16) : static_cast<uint8_t>(flags & 31),
            (flags & (has_wide_classes ? 4 : 128)) != 0, little_endian<std::array<uint16_t, 3>>(record, colour_at)};
  }

  uint64_t start;
  size_t record_bytes;
  uint64_t stated_count;
  uint64_t count = 0;
  size_t colour_at = 0;
  bool is_compressed = false;
  /// True if the class has its own byte, and not five bits beside the flags.
  bool has_wide_classes = false;
  dvec3 scale{1};
  dvec3 offset{0};
  /// The longer horizontal side of the bounds in the header.
  double stated_width = 0;
};

std::string first_record(std::istream& stream, const LasHeader& header) {
  std::string record(header.record_bytes, '\0');
  stream.seekg(static_cast<std::streamoff>(header.start)).read(record.data(), std::ssize(record));
  stream.clear();
  return record;
}

/// Turns stored points into positions and attributes.
class LasPoints {
 public:
  LasPoints(const LasHeader& header, LasUnits stated, const LasPoint& first) : header_(header) {
    // Some programs label any coordinates as WGS 84, but no survey is wider than this.
    constexpr double kWidestDegrees = 20;
    if (stated.is_geographic && header.stated_width < kWidestDegrees &&
        MapProjection::is_on_earth(position_in(first))) {
      projection.emplace(position_in(first));
      stated.horizontal = 1;
    }
    // Projected coordinates stay as they are stored, because those are the numbers that a surveyor knows.
    if (projection && stated.vertical > 0) height_scale_ = stated.vertical;
    if (!projection && stated.horizontal > 0 && stated.vertical > 0 &&
        std::abs(stated.vertical / stated.horizontal - 1) > 1e-3)
      height_units = symbol_of_length(stated.vertical).empty() ? "another unit" : symbol_of_length(stated.vertical);
    units = symbol_of_length(stated.horizontal);
  }

  /// Returns false if the point is withheld, which means deleted.
  bool add(const LasPoint& point, PointBlock& block) const {
    if (point.is_withheld) return false;
    const dvec3 position = position_in(point) * dvec3(1, 1, height_scale_);
    if (!block.add(projection ? (*projection)(position) : position)) return true;
    block.set_intensity(point.intensity);
    block.set_class(point.classification);
    if (header_.colour_at > 0) block.set_colour(dvec3(point.colour[0], point.colour[1], point.colour[2]));
    return true;
  }

  std::optional<MapProjection> projection;
  std::string units;
  /// This is empty unless the heights are in another unit than the positions.
  std::string height_units;

 private:
  [[nodiscard]] dvec3 position_in(const LasPoint& point) const {
    return dvec3(point.steps) * header_.scale + header_.offset;
  }

  const LasHeader& header_;
  double height_scale_ = 1;
};

}  // namespace

bool is_laz(const FileStart& start) { return is_las(start) && little_endian<uint8_t>(start.bytes, 104) >= 64; }

bool is_las(const FileStart& start) { return start.bytes.starts_with("LASF"); }

Asset read_las(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  const std::string start = first_bytes(*stream, 1024);
  if (!start.starts_with("LASF"))
    throw WrongFormat(file, "it is not a LAS point cloud but " + describe_content(start).value_or("text"));
  const LasHeader header(start, size_of(*stream), file);
  Warnings warnings;
  const LazFile laz{path, files, header.count};
  if (header.is_compressed && header.count == 0) refuse_as_empty(file, warnings);
  progress.begin_stage("Reading", 0.6F);
  PointCloud cloud(path, kZUp, files.preview, warnings);
  const LasPoints points(header, read_las_units(*stream, start),
                         header.is_compressed ? first_laz_point(laz) : header.point_of(first_record(*stream, header)));
  if (points.projection) warnings.add("degrees", file, 0, MapProjection::kWarning);
  if (!points.height_units.empty())
    warnings.add(
        "heights", file, 0,
        "its heights are in " + points.height_units +
            ", unlike its other coordinates. They are shown as stored, so slopes and measured lengths are not true");
  std::atomic<uint64_t> withheld = 0;
  const auto add = [&](const LasPoint& point, PointBlock& block) {
    if (!points.add(point, block)) ++withheld;
  };
  const uint64_t count =
      header.is_compressed
          ? add_laz_points(laz, add, cloud, pool, progress)
          : cloud.add_records(*stream, {header.start, header.record_bytes, header.count}, pool, progress,
                              [&](std::string_view record, PointBlock& block) { add(header.point_of(record), block); });
  if (count != header.stated_count)
    warnings.add(
        "count", file, 0,
        "its header counts " + with_thousands(header.stated_count) + " points, but it has " + with_thousands(count));
  if (withheld > 0)
    warnings.add("withheld", file, 0,
                 with_thousands(withheld) + " of its points are marked as withheld, and are skipped");
  Asset asset = std::move(cloud).finish(pool, progress);
  asset.units = points.units;
  return asset;
}

}  // namespace durer
