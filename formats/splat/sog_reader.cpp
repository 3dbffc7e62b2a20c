// Reads PlayCanvas's SOG. Each attribute is a lossless image with a pixel for each splat, and meta.json has the
// codebooks.
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/files/little_endian.h"
#include "formats/files/names.h"
#include "formats/image/image_reader.h"
#include "formats/splat/splat_asset.h"
#include "formats/splat/splat_readers.h"
#include "formats/zip/zip_archive.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using Codebook = std::array<float, 256>;

class SogFile {
 public:
  /// Throws nlohmann::json::exception if a member is missing or has the wrong type.
  SogFile(const std::filesystem::path& meta_path, FileSource& files, const std::string& file, ThreadPool& pool,
          const Progress& progress)
      : file_(file) {
    constexpr size_t kMaxMetaBytes = 1 << 20;
    const nlohmann::json meta = nlohmann::json::parse(first_bytes(*files.open(meta_path), kMaxMetaBytes));
    if (!meta.contains("version") || meta.at("version").get<double>() != 2)
      throw FileError(file,
                      "it is not SOG version 2, which is the one that Durer reads. Convert it with splat-transform");
    count = static_cast<uint64_t>(std::clamp<double>(meta.at("count").get<double>(), 0, UINT32_MAX));
    is_antialiased = meta.value("antialias", false);
    for (int axis = 0; axis < 3; ++axis) {
      low_[axis] = meta.at("means").at("mins").at(axis).get<float>();
      high_[axis] = meta.at("means").at("maxs").at(axis).get<float>();
    }
    deviations_ = codebook_of(meta.at("scales"));
    for (float& value : deviations_) value = std::exp(value);
    constants_ = codebook_of(meta.at("sh0"));
    if (meta.contains("shN")) {
      degree = static_cast<int>(std::clamp<double>(meta.at("shN").at("bands").get<double>(), 0, kMaxSplatDegree));
      harmonics_ = codebook_of(meta.at("shN"));
    }

    const std::array<std::pair<const char*, size_t>, kImages> members{
        {{"means", 0}, {"means", 1}, {"quats", 0}, {"scales", 0}, {"sh0", 0}, {"shN", 1}, {"shN", 0}}};
    std::vector<std::filesystem::path> paths;
    for (size_t i = 0; i < (degree > 0 ? kImages : kLabels); ++i) {
      const auto name = meta.at(members[i].first).at("files").at(members[i].second).get<std::string>();
      const std::optional<std::filesystem::path> found = files.find(name, meta_path);
      if (!found) throw FileError(file, "its image " + in_quotes(name) + " was not found");
      paths.push_back(*found);
    }
    pool.for_each(paths.size(), [&](size_t i, int /*worker*/) {
      images_[i] = read_image_file(paths[i], files, progress);
      const View<const Rgba>& view = images_[i].view;
      if (i != kPalette && static_cast<uint64_t>(view.width) * view.height < count)
        throw FileError(file, "its image " + in_quotes(images_[i].name) + " has fewer pixels than there are splats");
    });
  }

  [[nodiscard]] Gaussian gaussian(size_t index) const {
    constexpr float kRootOfTwo = 1.41421356F;
    const vec3 fraction =
        (vec3(unpack_rgba(texel(kLowBytes, index))) + 256.0F * vec3(unpack_rgba(texel(kHighBytes, index)))) *
        (255.0F / 65535);
    const vec3 logarithm = glm::mix(low_, high_, fraction);
    const Rgba rotation = texel(kRotations, index);
    const Rgba colour = texel(kColours, index);
    return {{signed_expm1(logarithm.x), signed_expm1(logarithm.y), signed_expm1(logarithm.z)},
            covariance_of(look_up(deviations_, texel(kScales, index)),
                          from_w_first(with_largest_component((vec3(unpack_rgba(rotation)) - 0.5F) * kRootOfTwo,
                                                              channel_of(rotation, 3) % 4))),
            colour_of_constant_term(look_up(constants_, colour)),
            unpack_rgba(colour).a};
  }

  [[nodiscard]] SplatHarmonics harmonics(size_t index) const {
    const size_t coefficients = harmonic_values(degree) / 3;
    const size_t first = (texel(kLabels, index) & 0xFFFF) * coefficients;
    const View<const Rgba>& palette = images_[kPalette].view;
    const auto width = static_cast<size_t>(palette.width);
    if (first / width >= static_cast<size_t>(palette.height) || first % width + coefficients > width)
      throw FileError(file_, "a splat refers to harmonics beyond the end of their palette");
    const Rgba* const entry = palette.row(static_cast<int>(first / width)) + first % width;
    SplatHarmonics values{};
    for (size_t i = 0; i < coefficients; ++i) {
      for (int c = 0; c < 3; ++c) values[3 * i + c] = harmonics_[channel_of(entry[i], c)];
    }
    return values;
  }

  uint64_t count = 0;
  int degree = 0;
  bool is_antialiased = false;

 private:
  enum SogImage : uint8_t { kLowBytes, kHighBytes, kRotations, kScales, kColours, kLabels, kPalette, kImages };

  static float signed_expm1(float value) { return std::copysign(std::exp(std::abs(value)) - 1, value); }
  static vec3 look_up(const Codebook& book, Rgba texel) {
    return {book[channel_of(texel, 0)], book[channel_of(texel, 1)], book[channel_of(texel, 2)]};
  }

  static Codebook codebook_of(const nlohmann::json& member) {
    const nlohmann::json& values = member.at("codebook");
    Codebook book{};
    // JSON has no infinity, so a writer gives null for the logarithm of 0.
    for (size_t i = 0; i < std::min(book.size(), values.size()); ++i)
      book[i] = values.at(i).is_null() ? -INFINITY : values.at(i).get<float>();
    return book;
  }

  [[nodiscard]] Rgba texel(SogImage image, size_t index) const {
    const View<const Rgba>& view = images_[image].view;
    const auto width = static_cast<uint32_t>(view.width);
    return view.pixels[view.stride == width ? index : index / width * view.stride + index % width];
  }

  const std::string& file_;
  vec3 low_{0};
  vec3 high_{0};
  Codebook deviations_{};
  Codebook constants_{};
  Codebook harmonics_{};
  std::array<DecodedImage, kImages> images_;
};

SplatBuilder read_sog_splats(const std::filesystem::path& meta_path, FileSource& files, const std::string& file,
                             const Warnings& warnings, ThreadPool& pool, Progress& progress) try {
  progress.begin_stage("Decoding images", 0.25F);
  const SogFile sog(meta_path, files, file, pool, progress);
  progress.begin_stage("Reading", 0.5F);
  SplatBuilder splats = start_splats(sog.count, sog.degree, file, warnings);
  splats.set_antialiased(sog.is_antialiased);
  for_each_splat(splats.count(), pool, progress, [&](size_t i) {
    splats.set(i, sog.gaussian(i));
    if (sog.degree > 0) splats.set_harmonics(i, sog.harmonics(i));
  });
  return splats;
} catch (const nlohmann::json::exception& error) {
  const std::string_view cause = error.what();
  throw FileError(file, "its meta.json is damaged:" + printable(cause.substr(cause.find(']') + 1)));
}

}  // namespace

bool is_sog(const FileStart& start) {
  const auto has = [&](const char* name) { return start.text.find(name) != std::string::npos; };
  return start.text.starts_with('{') && has("\"means\"") && has("\"mins\"") && has("\"files\"");
}

Asset read_sog(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  Warnings warnings;
  std::optional<ZipArchive> archive;
  std::filesystem::path meta_path = path;
  if (is_zip(first_bytes(*files.open(path), 4))) {
    const ZipArchive::Entry* meta = archive.emplace(files.open(path), path).entry_named("meta.json");
    if (meta == nullptr) throw FileError(file, "it has no meta.json, which every SOG archive has");
    meta_path = archive->path_of(*meta);
  }
  SplatBuilder splats = read_sog_splats(meta_path, archive ? *archive : files, file, warnings, pool, progress);
  return splat_asset(std::move(splats), path, kTrainerUp, files.preview, warnings, pool, progress);
}

}  // namespace durer
