// What the readers of point clouds share. Points are read in blocks, which threads can fill side by side.
#pragma once

#include "formats/files/record_blocks.h"
#include "formats/mesh/loose_colours.h"

namespace durer {

class PointBlock {
 public:
  static constexpr size_t kUsualSize = 1 << 16;

  /// Returns false if it is no usable position; the point is then skipped. A line of 0 is none.
  bool add(const dvec3& position, uint64_t line = 0);
  /// These are of the last point that was added.
  void set_normal(const dvec3& normal) { set_last(normals_, pack_normal(normalize_or(normal, dvec3(0)))); }
  /// In a scale that only the whole file can tell.
  void set_colour(const dvec3& colour) { set_last(loose_colours_, usable_colour(colour)); }
  void set_colour(Rgba colour) { set_last(colours_, colour); }
  /// In any scale.
  void set_intensity(double intensity) {
    set_last(intensities_, std::abs(intensity) < 1e30 ? static_cast<float>(intensity) : 0);
  }
  void set_class(double number) {
    set_last(classes_, number >= 0 && number < 256 ? static_cast<uint8_t>(number) : uint8_t{0});
  }

  [[nodiscard]] size_t size() const { return positions_.size() + offsets_.size(); }
  /// Makes it compact, after the last point. PointCloud does so if it has not been done.
  void seal();

 private:
  friend class PointCloud;

  template <class T>
  void set_last(Buffer<T>& values, const T& value) {
    values.resize(positions_.size() - 1, T{});
    values.push_back(value);
  }
  /// White where it has none. `whole` is the loose value of full brightness.
  [[nodiscard]] Rgba colour_of(size_t index, float whole) const;

  Buffer<dvec3> positions_;
  Buffer<vec3> loose_colours_;
  // Once sealed, these stand in for the two above: offsets from the origin, and multiples of the step.
  Buffer<vec3> offsets_;
  Buffer<std::array<uint16_t, 3>> colour_steps_;
  dvec3 origin_{0};
  float colour_step_ = 1;

  Buffer<Rgba> colours_;
  Buffer<PackedNormal> normals_;
  Buffer<float> intensities_;
  Buffer<uint8_t> classes_;
  DBox bounds_;
  float largest_colour_ = 0;
  uint64_t skipped_ = 0;
  uint64_t first_skipped_line_ = 0;
};

class PointCloud {
 public:
  PointCloud(const std::filesystem::path& path, const dvec3& up, Preview* preview, Warnings& warnings);

  /// Leaves the block empty. Its line numbers start after `lines_before`.
  void add(PointBlock& block, uint64_t lines_before = 0);
  /// read(record, block) adds the point of one record, on any thread. Returns how many records there were.
  template <class Read>
  uint64_t add_records(std::istream& stream, const RecordRange& range, ThreadPool& pool, Progress& progress,
                       const Read& read) {
    const auto decode = [&](std::string_view bytes, PointBlock& block) {
      for (size_t at = 0; at < bytes.size(); at += range.record_bytes)
        read(bytes.substr(at, range.record_bytes), block);
      block.seal();
    };
    return read_record_blocks<PointBlock>(stream, range, file_, pool, progress, decode, [&](PointBlock& block) {
      add(block);
      return true;
    });
  }
  /// For a reader with one thread: the block that takes the next point.
  PointBlock& next();

  /// Where the colours are all black, as from a scanner with no camera, the intensities show. Throws FileError if there
  /// are no points.
  Asset finish(ThreadPool& pool, Progress& progress) &&;

  /// Without this, a loose colour of 1 is the darkest step of a byte.
  bool colours_may_be_fractions = true;

 private:
  /// The range that all but the extremes lie in.
  [[nodiscard]] std::pair<float, float> usual_intensities() const;

  std::string file_;
  Asset asset_;
  Preview* preview_;
  Warnings& warnings_;
  std::vector<PointBlock> blocks_;
  PointBlock open_;
  uint64_t count_ = 0;
  float largest_colour_ = 0;
};

}  // namespace durer
