#include "formats/image/gif_writer.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace durer {
namespace {

constexpr size_t kGifColours = 255;
constexpr uint8_t kClearIndex = 255;
/// Colours are counted in cells of this many bits a channel.
constexpr int kCellBits = 6;

size_t cell_of(const glm::ivec3& colour) {
  const glm::ivec3 place = colour >> (8 - kCellBits);
  return static_cast<size_t>(place.r << (2 * kCellBits) | place.g << kCellBits | place.b);
}

glm::ivec3 channels_of(Rgba pixel) { return {channel_of(pixel, 0), channel_of(pixel, 1), channel_of(pixel, 2)}; }

struct ColourCell {
  dvec3 colour{0};
  double count = 0;
};

struct ColourBox {
  explicit ColourBox(std::span<ColourCell> own) : cells(own) {
    dvec3 squares(0);
    double count = 0;
    for (const ColourCell& cell : cells) {
      count += cell.count;
      mean += cell.colour * cell.count;
      squares += cell.colour * cell.colour * cell.count;
    }
    mean /= std::max(count, 1.0);
    const dvec3 spread = squares - mean * mean * count;
    axis = DBox{dvec3(0), spread}.longest_axis();
    error = cells.size() > 1 ? spread[axis] : 0;
  }

  std::span<ColourCell> cells;
  dvec3 mean{0};
  int axis = 0;
  double error = 0;
};

/// Splits the box of colours with the most error at its mean, again and again (Heckbert, 1982; Wu, 1991).
std::vector<glm::ivec3> palette_of(View<const Rgba> frame) {
  std::vector<ColourCell> cells(size_t{1} << (3 * kCellBits));
  for (int y = 0; y < frame.height; ++y) {
    for (const Rgba pixel : std::span(frame.row(y), frame.width)) {
      if (channel_of(pixel, 3) < 128) continue;
      ColourCell& cell = cells[cell_of(channels_of(pixel))];
      cell = {cell.colour + dvec3(channels_of(pixel)), cell.count + 1};
    }
  }
  std::erase_if(cells, [](const ColourCell& cell) { return cell.count == 0; });
  for (ColourCell& cell : cells) cell.colour /= cell.count;
  std::vector<ColourBox> boxes{ColourBox(cells)};
  while (boxes.size() < kGifColours) {
    ColourBox& worst = *std::max_element(boxes.begin(), boxes.end(),
                                         [](const ColourBox& a, const ColourBox& b) { return a.error < b.error; });
    if (worst.error <= 0) break;
    const ColourBox whole = worst;
    const auto below =
        std::partition(whole.cells.begin(), whole.cells.end(),
                       [&](const ColourCell& cell) { return cell.colour[whole.axis] < whole.mean[whole.axis]; }) -
        whole.cells.begin();
    const size_t split = std::clamp<size_t>(static_cast<size_t>(below), 1, whole.cells.size() - 1);
    worst = ColourBox(whole.cells.first(split));
    boxes.emplace_back(whole.cells.subspan(split));
  }
  std::vector<glm::ivec3> palette;
  palette.reserve(boxes.size());
  for (const ColourBox& box : boxes) palette.emplace_back(glm::round(box.mean));
  return palette;
}

/// Quantises with an ordered dither, which unlike error diffusion does not crawl from frame to frame.
std::vector<uint8_t> indices_of(View<const Rgba> frame, const std::vector<glm::ivec3>& palette) {
  constexpr std::array<int, 16> kBayer{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
  std::vector<uint8_t> nearest(size_t{1} << (3 * kCellBits), kClearIndex);
  const auto index_of = [&](const glm::ivec3& colour) {
    uint8_t& found = nearest[cell_of(colour)];
    const auto distance = [&](const glm::ivec3& other) { return glm::dot(vec3(other - colour), vec3(other - colour)); };
    if (found == kClearIndex)
      found = static_cast<uint8_t>(
          std::min_element(palette.begin(), palette.end(),
                           [&](const glm::ivec3& a, const glm::ivec3& b) { return distance(a) < distance(b); }) -
          palette.begin());
    return found;
  };
  std::vector<uint8_t> indices;
  indices.reserve(static_cast<size_t>(frame.width) * frame.height);
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) {
      // A colour that is in the palette stays flat. Any other is offset from its nearest entry by up to twice their
      // difference.
      const glm::ivec3 colour = channels_of(frame.at(x, y));
      const glm::ivec3 pushed = colour + (colour - palette[index_of(colour)]) * kBayer[y % 4 * 4 + x % 4] / 8;
      indices.push_back(channel_of(frame.at(x, y), 3) < 128 ? kClearIndex : index_of(glm::clamp(pushed, 0, 255)));
    }
  }
  return indices;
}

/// Welch, "A Technique for High-Performance Data Compression", 1984, with GIF's codes of 9 to 12 bits.
std::string lzw_packed(const std::vector<uint8_t>& indices) {
  constexpr uint32_t kClear = 256;
  constexpr uint32_t kEnd = 257;
  constexpr uint32_t kCodes = 4096;
  std::string packed;
  uint32_t bits = 0;
  int held = 0;
  int width = 9;
  const auto put = [&](uint32_t code) {
    bits |= code << held;
    for (held += width; held >= 8; held -= 8, bits >>= 8) packed.push_back(static_cast<char>(bits));
  };
  std::vector<uint16_t> longer(size_t{kCodes} * 256);
  std::vector<uint32_t> made;
  put(kClear);
  uint32_t prefix = indices.front();
  for (const uint8_t index : std::span(indices).subspan(1)) {
    const uint32_t key = prefix << 8 | index;
    if (longer[key] != 0) {
      prefix = longer[key];
      continue;
    }
    put(std::exchange(prefix, index));
    const auto next = static_cast<uint32_t>(kEnd + 1 + made.size());
    if (next < kCodes) {
      longer[made.emplace_back(key)] = static_cast<uint16_t>(next);
      width += next == 1U << width ? 1 : 0;
      continue;
    }
    put(kClear);
    for (const uint32_t known : std::exchange(made, {})) longer[known] = 0;
    width = 9;
  }
  put(prefix);
  width += kEnd + 1 + made.size() == 1U << width && width < 12 ? 1 : 0;
  put(kEnd);
  if (held > 0) packed.push_back(static_cast<char>(bits));
  return packed;
}

std::string gif_words(std::initializer_list<int> values) {
  std::string bytes;
  for (const int value : values) bytes += {static_cast<char>(value), static_cast<char>(value >> 8)};
  return bytes;
}

}  // namespace

GifWriter::GifWriter(ivec2 size, double frame_rate)
    : bytes_("GIF89a" + gif_words({size.x, size.y}) + std::string("\x70\0\0\x21\xFF\x0BNETSCAPE2.0\x03\x01\0\0\0", 22)),
      hundredths_per_frame_(std::clamp(100 / frame_rate, 2.0, 60'000.0)) {}

void GifWriter::add(View<const Rgba> frame) {
  constexpr size_t kLongestBlock = 255;
  // Delays are rounded cumulatively, so that 30 frames a second do not become 33.
  const auto delay = static_cast<int>(std::lround((frames_ + 1) * hundredths_per_frame_) -
                                      std::lround(frames_ * hundredths_per_frame_));
  ++frames_;
  std::vector<glm::ivec3> palette = palette_of(frame);
  const std::vector<uint8_t> indices = indices_of(frame, palette);
  // A frame with transparent pixels is cleared before the next. The image descriptor, the local palette and the codes
  // follow.
  const bool has_holes = std::find(indices.begin(), indices.end(), kClearIndex) != indices.end();
  bytes_ += (has_holes ? "\x21\xF9\x04\x09" : "\x21\xF9\x04\x04") + gif_words({delay, kClearIndex}) + ',' +
            gif_words({0, 0, frame.width, frame.height}) + '\x87';
  palette.resize(kGifColours + 1, glm::ivec3(0));
  for (const glm::ivec3& colour : palette)
    bytes_ += {static_cast<char>(colour.r), static_cast<char>(colour.g), static_cast<char>(colour.b)};
  bytes_ += '\x08';
  const std::string packed = lzw_packed(indices);
  for (size_t at = 0; at < packed.size(); at += kLongestBlock) {
    bytes_ += static_cast<char>(std::min(kLongestBlock, packed.size() - at));
    bytes_.append(packed, at, kLongestBlock);
  }
  bytes_ += '\0';
}

std::string GifWriter::finish() && { return std::move(bytes_ += ';'); }

}  // namespace durer
