// Code that the readers of point clouds share. Points are read in blocks, which threads can fill in parallel.
#pragma once

#include "formats/files/record_blocks.h"
#include "formats/mesh/asset_builder.h"
#include "formats/mesh/loose_colours.h"
#include "renderer/scene/scalar_fields.h"

namespace durer {

class PointBlock {
 public:
  static constexpr size_t kUsualSize = 1 << 16;

  /// Adds a point. If the position is not usable, it skips the point and returns false. The line 0 means that there is
  /// none.
  bool add(const dvec3& position, uint64_t line = 0);
  /// These set an attribute of the last point that was added.
  void set_normal(const dvec3& normal) { set_last(normals_, pack_normal(normalize_or(normal, dvec3(0)))); }
  /// The range of this colour is determined later, from the whole file.
  void set_colour(const dvec3& colour) { set_last(loose_colours_, usable_colour(colour)); }
  void set_colour(Rgba colour) { set_last(colours_, colour); }
  /// The intensity may have any range.
  void set_intensity(double intensity) {
    set_last(intensities_, std::abs(intensity) < 1e30 ? static_cast<float>(intensity) : 0);
  }
  void set_class(double number) {
    set_last(classes_, number >= 0 && number < 256 ? static_cast<uint8_t>(number) : uint8_t{0});
  }

  /// `field` is an index into PointCloud::scalar_names.
  void set_scalar(size_t field, double value) {
    if (scalars_.size() <= field) scalars_.resize(field + 1);
    set_last(scalars_[field], usable_scalar(value));
  }

  [[nodiscard]] size_t size() const { return positions_.size() + offsets_.size(); }
  /// Compacts the block after its last point. PointCloud calls this if the reader has not.
  void seal();

 private:
  friend class PointCloud;

  template <class T>
  void set_last(Buffer<T>& values, const T& value) {
    values.resize(positions_.size() - 1, T{});
    values.push_back(value);
  }
  /// Returns a point's colour, or white if it has none. `whole` is the value of full brightness for colours of
  /// undeclared range.
  [[nodiscard]] Rgba colour_of(size_t index, float whole) const;

  Buffer<dvec3> positions_;
  Buffer<vec3> loose_colours_;
  // After seal(), these replace the two arrays above, as offsets from the origin and as multiples of the step.
  Buffer<vec3> offsets_;
  Buffer<std::array<uint16_t, 3>> colour_steps_;
  dvec3 origin_{0};
  float colour_step_ = 1;

  Buffer<Rgba> colours_;
  Buffer<PackedNormal> normals_;
  Buffer<float> intensities_;
  Buffer<uint8_t> classes_;
  std::vector<Buffer<float>> scalars_;
  DBox bounds_;
  float largest_colour_ = 0;
  uint64_t skipped_ = 0;
  uint64_t first_skipped_line_ = 0;
};

class PointCloud {
 public:
  PointCloud(const std::filesystem::path& path, const dvec3& up, Preview* preview, Warnings& warnings);

  /// Takes the block's points, and leaves it empty. Its line numbers start after `lines_before`.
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
  /// Returns the block that takes the next point, for a single-threaded reader.
  PointBlock& next();

  /// Builds the asset. If all colours are black, as from a scanner without a camera, the intensities are shown instead.
  /// Throws FileError if there are no points.
  Asset finish(ThreadPool& pool, Progress& progress) &&;

  /// If this is false, a colour value of 1 is the darkest step of a byte.
  bool colours_may_be_fractions = true;
  /// The names of the file's other numeric properties, of which there are at most kMaxScalarFields.
  std::vector<std::string> scalar_names;

 private:
  /// Returns the range of the intensities without their outliers.
  [[nodiscard]] std::pair<float, float> usual_intensities() const;

  std::string file_;
  AssetBuilder builder_;
  Preview* preview_;
  Warnings& warnings_;
  std::vector<PointBlock> blocks_;
  PointBlock open_;
  uint64_t count_ = 0;
  float largest_colour_ = 0;
};

}  // namespace durer
