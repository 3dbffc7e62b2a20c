// Reads the first level of a KTX 2.0 texture. The other levels are made from it, as for any image.
#include <algorithm>
#include <glm/gtc/packing.hpp>
#include <optional>
#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/image/image_reader.h"
#include "formats/ktx/basis_lz.h"
#include "formats/ktx/uastc.h"
#include "formats/zip/inflate.h"
#include "formats/zip/zstandard.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

/// An uncompressed VkFormat.
struct PlainKtxFormat {
  uint32_t number;
  size_t channels;
  size_t channel_bytes;
  bool is_float = false;
  bool has_blue_first = false;
};

constexpr std::array<PlainKtxFormat, 24> kPlainKtxFormats{{{9, 1, 1},
                                                           {15, 1, 1},
                                                           {16, 2, 1},
                                                           {22, 2, 1},
                                                           {23, 3, 1},
                                                           {29, 3, 1},
                                                           {30, 3, 1, false, true},
                                                           {36, 3, 1, false, true},
                                                           {37, 4, 1},
                                                           {43, 4, 1},
                                                           {44, 4, 1, false, true},
                                                           {50, 4, 1, false, true},
                                                           {70, 1, 2},
                                                           {77, 2, 2},
                                                           {84, 3, 2},
                                                           {91, 4, 2},
                                                           {76, 1, 2, true},
                                                           {83, 2, 2, true},
                                                           {90, 3, 2, true},
                                                           {97, 4, 2, true},
                                                           {100, 1, 4, true},
                                                           {103, 2, 4, true},
                                                           {106, 3, 4, true},
                                                           {109, 4, 4, true}}};

class Ktx2File {
 public:
  Ktx2File(std::string bytes, const std::string& file, ThreadPool& pool)
      : bytes_(std::move(bytes)), file_(file), pool_(pool) {
    constexpr size_t kHeaderAndOneLevel = 104;
    if (bytes_.size() < kHeaderAndOneLevel) throw FileError(file_, "the KTX2 image is cut short");
    check_image_size(word(20), std::max(word(24), 1U), file_);
    size_ = {word(20), std::max(word(24), 1U)};
    blocks_ = (size_ + 3) / 4;
    if (word(28) > 1 || word(32) > 1 || word(36) > 1)
      throw FileError(file_, "it is a KTX2 volume, array or cube map, and not a 2D texture");
    level_ = part(little_endian<uint64_t>(bytes_, 80), little_endian<uint64_t>(bytes_, 88));
    descriptor_ = part(word(48), word(52));
  }

  DecodedImage decode() {
    constexpr uint8_t kEtc1sModel = 163;
    constexpr uint8_t kUastcModel = 166;
    const auto* plain = std::find_if(kPlainKtxFormats.data(), kPlainKtxFormats.data() + kPlainKtxFormats.size(),
                                     [&](const PlainKtxFormat& format) { return format.number == word(12); });
    const auto model = little_endian<uint8_t>(descriptor_, 12);
    if (plain != kPlainKtxFormats.data() + kPlainKtxFormats.size()) return decode_plain(*plain);
    if (word(12) == 0 && model == kUastcModel) return decode_uastc();
    if (word(12) == 0 && model == kEtc1sModel && word(44) == kBasisLz) return decode_etc1s();
    throw FileError(file_, "it is a KTX2 image in a GPU's own format (VkFormat " + std::to_string(word(12)) +
                               "). Durer reads ETC1S, UASTC and uncompressed ones");
  }

 private:
  enum Supercompression : uint8_t { kNoScheme, kBasisLz, kZstandard, kZlib };

  [[nodiscard]] uint32_t word(size_t offset) const { return little_endian<uint32_t>(bytes_, offset); }

  [[nodiscard]] std::string_view part_of(std::string_view whole, uint64_t offset, uint64_t size) const {
    if (offset > whole.size() || size > whole.size() - offset) throw FileError(file_, "the KTX2 image is cut short");
    return whole.substr(static_cast<size_t>(offset), static_cast<size_t>(size));
  }
  [[nodiscard]] std::string_view part(uint64_t offset, uint64_t size) const { return part_of(bytes_, offset, size); }

  /// Returns the value of a metadata key, or nothing if it is absent.
  [[nodiscard]] std::string_view metadata(std::string_view key) const {
    for (std::string_view rest = part(word(56), word(60)); rest.size() > 4;) {
      const std::string_view entry = rest.substr(4, little_endian<uint32_t>(rest, 0));
      if (entry.size() > key.size() && entry.starts_with(key) && entry[key.size()] == 0)
        return entry.substr(key.size() + 1);
      rest.remove_prefix(std::min(rest.size(), 4 + divide_up(entry.size(), size_t{4}) * 4));
    }
    return {};
  }

  [[nodiscard]] int channel_type(size_t sample) const {
    return little_endian<uint8_t>(descriptor_, 31 + 16 * sample) & 15;
  }

  /// Returns the first level, which must have `size` bytes.
  std::string_view unpacked_level(uint64_t size) {
    if (word(44) == kNoScheme) return part_of(level_, 0, size);
    if (word(44) == kZstandard) {
      unpacked_ = unpack_zstd(level_, size, file_);
      return {unpacked_.data(), unpacked_.size()};
    }
    if (word(44) != kZlib) throw FileError(file_, "its KTX2 supercompression scheme is unknown");
    const std::optional<std::string> inflated =
        level_.size() < 2 || size / kMaxDeflateRatio > level_.size()
            ? std::nullopt
            : inflate_raw(*open_memory(level_.substr(2)), static_cast<size_t>(size));
    if (!inflated) throw FileError(file_, "its zlib data is damaged");
    unpacked_.assign(inflated->begin(), inflated->end());
    return {unpacked_.data(), unpacked_.size()};
  }

  /// Applies the file's orientation, and its swizzle or else the one that is given. `one` is a channel's full value.
  template <class Pixel, class Channel>
  void arrange(Plane<Pixel>& image, std::string_view swizzle, Channel one) const {
    if (metadata("KTXswizzle").size() >= 4) swizzle = metadata("KTXswizzle").substr(0, 4);
    const std::string_view orientation = metadata("KTXorientation");
    for (int y = 0; y < size_.y; ++y) {
      if (orientation.starts_with('l')) std::reverse(image.row(y), image.row(y) + size_.x);
      for (int x = 0; x < size_.x && swizzle != "rgba"; ++x) {
        std::array<Channel, 6> from{0, 0, 0, 0, 0, one};
        std::array<Channel, 4> to{};
        std::memcpy(from.data(), &image.at(x, y), sizeof(Pixel));
        for (size_t c = 0; c < 4; ++c) to[c] = from[std::min<size_t>(std::string_view("rgba01").find(swizzle[c]), 5)];
        std::memcpy(static_cast<void*>(&image.at(x, y)), to.data(), sizeof(Pixel));
      }
    }
    for (int y = 0; y < size_.y / 2 && orientation.size() > 1 && orientation[1] == 'u'; ++y)
      std::swap_ranges(image.row(y), image.row(y) + size_.x, image.row(size_.y - 1 - y));
  }

  /// `has_green_in_alpha` is true for the two-channel layout of normal maps.
  template <class BlockAt>
  DecodedImage decode_blocks(const BlockAt& block_at, bool has_green_in_alpha) {
    constexpr size_t kBlockRowsPerTask = 8;
    const auto image = std::make_shared<Image>(blocks_ * 4);
    pool_.for_ranges(static_cast<size_t>(blocks_.y), kBlockRowsPerTask, [&](size_t begin, size_t end) {
      for (auto y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
        for (int x = 0; x < blocks_.x; ++x) {
          const TexelBlock texels = block_at(static_cast<size_t>(y) * blocks_.x + x);
          for (int row = 0; row < 4; ++row)
            std::copy_n(&texels[4 * static_cast<size_t>(row)], 4, &image->at(4 * x, 4 * y + row));
        }
      }
    });
    arrange(*image, has_green_in_alpha ? "ra11" : "rgba", uint8_t{255});
    return {image, {image->row(0), size_.x, size_.y, image->stride()}};
  }

  DecodedImage decode_uastc() {
    constexpr int kRedAndGreen = 5;
    const std::string_view level = unpacked_level(kUastcBlockBytes * static_cast<uint64_t>(blocks_.x) * blocks_.y);
    return decode_blocks([&](size_t index) { return decode_uastc_block(level.substr(index * kUastcBlockBytes)); },
                         channel_type(0) == kRedAndGreen);
  }

  DecodedImage decode_etc1s() try {
    constexpr int kGreenSlice = 4;
    const std::string_view global = part(little_endian<uint64_t>(bytes_, 64), little_endian<uint64_t>(bytes_, 72));
    const BasisLz codebooks(global, std::max(word(40), 1U));
    std::array<std::vector<BasisLz::Block>, 2> slices;
    pool_.for_each(slices.size(), [&](size_t i, int /*worker*/) {
      const std::string_view slice =
          part_of(level_, little_endian<uint32_t>(global, 24 + 8 * i), little_endian<uint32_t>(global, 28 + 8 * i));
      if (i == 0 || !slice.empty())
        slices[i] = codebooks.decode_slice(slice, static_cast<size_t>(blocks_.x), static_cast<size_t>(blocks_.y));
    });
    const auto block_at = [&](size_t index) {
      TexelBlock texels = codebooks.texels_of(slices[0][index]);
      if (slices[1].empty()) return texels;
      const TexelBlock alphas = codebooks.texels_of(slices[1][index]);
      for (size_t i = 0; i < texels.size(); ++i) texels[i] = (texels[i] & 0xFFFFFF) | channel_of(alphas[i], 1) << 24;
      return texels;
    };
    return decode_blocks(block_at, !slices[1].empty() && channel_type(1) == kGreenSlice);
  } catch (const FileError& error) {
    throw FileError(file_, error.cause());
  }

  template <class Pixel, class Pack>
  std::shared_ptr<Plane<Pixel>> plain_pixels(const PlainKtxFormat& format, const Pack& pack) {
    const size_t texel_bytes = format.channels * format.channel_bytes;
    const std::string_view level = unpacked_level(texel_bytes * static_cast<uint64_t>(size_.x) * size_.y);
    const auto channel_at = [&](size_t at) -> float {
      if (format.channel_bytes == 1) return static_cast<float>(static_cast<uint8_t>(level[at])) / 255;
      if (format.channel_bytes == 4) return little_endian<float>(level, at);
      return format.is_float ? glm::unpackHalf1x16(little_endian<uint16_t>(level, at))
                             : glm::unpackUnorm1x16(little_endian<uint16_t>(level, at));
    };
    auto image = std::make_shared<Plane<Pixel>>(size_);
    for_each_row(pool_, size_.y, [&](int y) {
      for (int x = 0; x < size_.x; ++x) {
        vec4 texel(0, 0, 0, 1);
        for (size_t c = 0; c < format.channels; ++c)
          texel[static_cast<int>(c)] =
              channel_at((static_cast<size_t>(y) * size_.x + x) * texel_bytes + c * format.channel_bytes);
        if (format.has_blue_first) std::swap(texel.r, texel.b);
        image->at(x, y) = pack(texel);
      }
    });
    return image;
  }

  DecodedImage decode_plain(const PlainKtxFormat& format) {
    const std::string_view swizzle = format.channels == 1 ? "rrr1" : "rgba";
    if (format.is_float) {
      const auto light =
          plain_pixels<vec4>(format, [](const vec4& texel) { return vec4(vec3(texel) * texel.a, texel.a); });
      arrange(*light, swizzle, 1.0F);
      return texture_of_linear({light, light->view()});
    }
    const auto image = plain_pixels<Rgba>(format, [](const vec4& texel) { return pack_rgba(vec3(texel), texel.a); });
    arrange(*image, swizzle, uint8_t{255});
    return {image, image->view()};
  }

  std::string bytes_;
  const std::string& file_;
  ThreadPool& pool_;
  ivec2 size_{0};
  ivec2 blocks_{0};
  std::string_view level_;
  std::string_view descriptor_;
  Buffer<char> unpacked_;
};

}  // namespace

DecodedImage read_ktx2(std::istream& stream, const std::string& file, ThreadPool& pool) {
  return Ktx2File(all_bytes(stream), file, pool).decode();
}

}  // namespace durer
