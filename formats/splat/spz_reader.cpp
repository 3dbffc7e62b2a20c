// Reads Niantic's SPZ, which holds an array of quantised values for each attribute.
#include <array>
#include <cmath>
#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/files/little_endian.h"
#include "formats/files/names.h"
#include "formats/splat/splat_asset.h"
#include "formats/splat/splat_readers.h"
#include "formats/zip/zstandard.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

constexpr float kRootOfHalf = 0.70710678F;

/// The arrays of a file, in their order.
enum SpzArray : uint8_t {
  kSpzPositions,
  kSpzAlphas,
  kSpzColours,
  kSpzScales,
  kSpzRotations,
  kSpzHarmonics,
  kSpzArrays
};

class SpzFile {
 public:
  SpzFile(std::string bytes, const std::string& file, ThreadPool& pool) : bytes_(std::move(bytes)), file_(file) {
    constexpr int kMaxSpzDegree = 4;
    constexpr int kMaxFractionalBits = 24;
    if (!bytes_.starts_with("NGSP")) throw WrongFormat(file, "it does not start as an SPZ file does");
    version_ = little_endian<uint32_t>(bytes_, 4);
    if (version_ < 2 || version_ > 4)
      throw FileError(file, "it is SPZ version " + std::to_string(version_) + ", and Durer reads versions 2 to 4");
    count = little_endian<uint32_t>(bytes_, 8);
    degree = little_endian<uint8_t>(bytes_, 12);
    const int fractional_bits = little_endian<uint8_t>(bytes_, 13);
    flags = little_endian<uint8_t>(bytes_, 14);
    if (degree > kMaxSpzDegree || fractional_bits > kMaxFractionalBits)
      throw FileError(file, "its SPZ header is damaged");
    if (count > kMaxSplats) throw FileError(file, "it has more splats than the limit of " + with_thousands(kMaxSplats));
    position_step_ = std::ldexp(1.0F, -fractional_bits);
    strides_ = {9, 1, 3, 3, version_ == 2 ? size_t{3} : size_t{4}, harmonic_values(degree)};
    version_ < 4 ? find_arrays() : unpack_arrays(pool);
  }

  [[nodiscard]] Gaussian gaussian(size_t index) const {
    constexpr float kColourScale = 0.15F;
    vec3 centre;
    for (int axis = 0; axis < 3; ++axis) {
      const vec3 digits = triple(kSpzPositions, index, 3 * static_cast<size_t>(axis));
      centre[axis] =
          (digits.x + 256 * digits.y + 65536 * (digits.z < 128 ? digits.z : digits.z - 256)) * position_step_;
    }
    return {centre, covariance_of(glm::exp(triple(kSpzScales, index) / 16.0F - 10.0F), rotation(index)),
            colour_of_constant_term((triple(kSpzColours, index) / 255.0F - 0.5F) / kColourScale),
            byte(kSpzAlphas, index, 0) / 255};
  }

  [[nodiscard]] SplatHarmonics harmonics(size_t index) const {
    SplatHarmonics values{};
    for (size_t i = 0; i < std::min(values.size(), strides_[kSpzHarmonics]); ++i)
      values[i] = byte(kSpzHarmonics, index, i) / 128 - 1;
    return values;
  }

  uint64_t count = 0;
  int degree = 0;
  uint8_t flags = 0;

 private:
  void find_arrays() {
    constexpr size_t kHeaderBytes = 16;
    size_t offset = kHeaderBytes;
    for (size_t i = 0; i < kSpzArrays; ++i) {
      if (offset + count * strides_[i] > bytes_.size()) throw FileError(file_, "it is cut short");
      arrays_[i] = std::string_view(bytes_).substr(offset, static_cast<size_t>(count * strides_[i]));
      offset += arrays_[i].size();
    }
  }

  /// Version 4 has a table with the packed and the unpacked size of each array that is not empty.
  void unpack_arrays(ThreadPool& pool) {
    constexpr size_t kEntryBytes = 16;
    const size_t streams = little_endian<uint8_t>(bytes_, 15);
    const size_t table = little_endian<uint32_t>(bytes_, 16);
    const size_t needed = degree > 0 ? kSpzArrays : kSpzHarmonics;
    if (streams < needed || table > bytes_.size()) throw FileError(file_, "its SPZ header is damaged");
    size_t offset = table + streams * kEntryBytes;
    for (size_t i = 0; i < needed; ++i) {
      const auto packed = little_endian<uint64_t>(bytes_, table + i * kEntryBytes);
      if (offset > bytes_.size() || packed > bytes_.size() - offset) throw FileError(file_, "it is cut short");
      arrays_[i] = std::string_view(bytes_).substr(offset, static_cast<size_t>(packed));
      offset += arrays_[i].size();
    }
    pool.for_each(needed, [&](size_t i, int /*worker*/) {
      unpacked_[i] = unpack_zstd(arrays_[i], count * strides_[i], file_);
      arrays_[i] = {unpacked_[i].data(), unpacked_[i].size()};
    });
  }

  [[nodiscard]] float byte(SpzArray array, size_t index, size_t offset) const {
    return static_cast<uint8_t>(arrays_[array][index * strides_[array] + offset]);
  }
  [[nodiscard]] vec3 triple(SpzArray array, size_t index, size_t offset = 0) const {
    return {byte(array, index, offset), byte(array, index, offset + 1), byte(array, index, offset + 2)};
  }

  [[nodiscard]] vec4 rotation(size_t index) const {
    if (version_ == 2) return with_largest_component(triple(kSpzRotations, index) / 127.5F - 1.0F, 3);
    // Each of the three smallest components is a sign and nine bits, with the first one highest.
    const auto bits = little_endian<uint32_t>(arrays_[kSpzRotations], 4 * index);
    const auto component = [&](int shift) {
      return static_cast<float>(bits >> shift & 511) / 511 * ((bits >> shift & 512) != 0 ? -kRootOfHalf : kRootOfHalf);
    };
    return with_largest_component({component(20), component(10), component(0)}, bits >> 30);
  }

  std::string bytes_;
  const std::string& file_;
  uint32_t version_ = 0;
  float position_step_ = 1;
  std::array<size_t, kSpzArrays> strides_{};
  std::array<std::string_view, kSpzArrays> arrays_;
  std::array<Buffer<char>, kSpzArrays> unpacked_;
};

SplatBuilder read_spz_splats(const SpzFile& spz, const std::string& file, Warnings& warnings, ThreadPool& pool,
                             Progress& progress) {
  constexpr uint8_t kAntialiasedFlag = 1;
  constexpr uint8_t kExtensionsFlag = 2;
  if (spz.degree > kMaxSplatDegree) warnings.add("degree", file, 0, "its spherical harmonics of degree 4 are not used");
  if ((spz.flags & kExtensionsFlag) != 0) warnings.add("extensions", file, 0, "its SPZ extensions are not used");
  SplatBuilder splats = start_splats(spz.count, spz.degree, file, warnings);
  splats.set_antialiased((spz.flags & kAntialiasedFlag) != 0);
  for_each_splat(splats.count(), pool, progress, [&](size_t i) {
    splats.set(i, spz.gaussian(i));
    splats.set_harmonics(i, spz.harmonics(i));
  });
  return splats;
}

}  // namespace

bool is_spz(const FileStart& start) { return start.bytes.starts_with("NGSP"); }

Asset read_spz(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  Warnings warnings;
  progress.begin_stage("Reading", 0.5F);
  SplatBuilder splats = read_spz_splats(SpzFile(all_bytes(*stream), file, pool), file, warnings, pool, progress);
  return splat_asset(std::move(splats), path, {0, 1, 0}, files.preview, warnings, pool, progress);
}

}  // namespace durer
