// An image with its mip pyramid (Williams, "Pyramidal Parametrics", 1983), laid out for the vector sampler.
#pragma once

#include <array>
#include <string>

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

enum class TexelKind {
  /// Mip levels are averaged in linear light and weighted by alpha.
  Colour,
  /// Mip levels are averaged in linear light. Alpha is not an opacity, and is averaged separately.
  OpaqueColour,
  /// Mip levels are averaged as stored, which suits data such as normals.
  Data
};

/// The alpha mode that a channel needs if it is used as opacity.
enum class Coverage { Opaque, CutOut, Blended };

Coverage coverage_of(View<const Rgba> image, int channel);

/// Alpha bleeding: transparent texels may hold any colour, often black, which filtering would show as a fringe. This
/// gives them a neighbour's colour.
void copy_row_without_fringes(View<const Rgba> source, Rgba* target, int y);

class Texture {
 public:
  static constexpr int kMaxLevels = 17;

  Texture(View<const Rgba> image, TexelKind kind, ThreadPool& pool) { assign(image, kind, kMaxLevels, pool); }

  /// Creates an empty texture, to be filled through with_members().
  Texture() = default;
  /// Visits every member, for serialisation.
  template <class Visit>
  void with_members(const Visit& visit) {
    visit(texels_, widths_, heights_, offsets_, levels_, kind_, source_jpeg, name);
  }

  /// Replaces the image, with at most `max_levels` mip levels, and reuses the memory.
  void assign(View<const Rgba> image, TexelKind kind, int max_levels, ThreadPool& pool);

  [[nodiscard]] TexelKind kind() const { return kind_; }
  [[nodiscard]] int levels() const { return levels_; }
  [[nodiscard]] ivec2 size(int level = 0) const { return {widths_[level], heights_[level]}; }
  /// Each level has one extra column and row that repeat its first, so the four texels of a bilinear sample are
  /// always two adjacent pairs.
  [[nodiscard]] View<const Rgba> level(int index) const;

  [[nodiscard]] const Rgba* texels() const { return texels_.data(); }
  [[nodiscard]] const int32_t* widths() const { return widths_.data(); }
  [[nodiscard]] const int32_t* heights() const { return heights_.data(); }
  [[nodiscard]] const int32_t* offsets() const { return offsets_.data(); }

  /// The original file, if libjpeg-turbo decoded it. A bake's fingerprint uses stb_image's decoding instead, which
  /// rounds differently but is the same in every build.
  std::string source_jpeg;
  /// The name of the image's file, for display. It may be empty.
  std::string name;

 private:
  Buffer<Rgba> texels_;
  std::array<int32_t, kMaxLevels> widths_{};
  std::array<int32_t, kMaxLevels> heights_{};
  std::array<int32_t, kMaxLevels> offsets_{};
  int levels_ = 0;
  TexelKind kind_ = TexelKind::Colour;
};

}  // namespace durer
