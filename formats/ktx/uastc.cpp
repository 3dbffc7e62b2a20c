#include "formats/ktx/uastc.h"

#include <algorithm>
#include <span>
#include "formats/ktx/bit_reader.h"

namespace durer {
namespace {

// Each pattern gives the subset of each texel.
constexpr std::array kTwoSubsets{
    "0011001100110011", "0001000100010001", "1000100010001000", "0001001100110111", "1111111011101100",
    "0011011101111111", "1110110010000000", "1111111011001000", "0000000000010011", "1100100000000000",
    "0000000101111111", "1111111111101000", "1110100000000000", "1111111100000000", "0000111111111111",
    "1111111111110000", "1000111011111111", "1111111101110001", "0111001100010000", "0011000100000000",
    "0000100011001110", "1111111101110011", "1000110011001110", "0011000100010000", "1111011101110011",
    "0110011001100110", "1111000000001111", "1010101010101010", "1111000011110000", "1001001101101100"};
constexpr std::array kTwoSubsetsOfMode7{"0000111100000000", "0010001000100010", "1100110010000000", "0000000100110011",
                                        "1111111100001111", "0100010001000100", "0001001111111111", "0111001100110011",
                                        "1100000000111100", "0111011100000000", "0000000011101110", "1100000000001100",
                                        "0111001100000000", "0000000111111111", "1111111111110110", "1100110011001000",
                                        "1111111110001000", "0011011011001000", "1111011100000000"};
constexpr std::array kThreeSubsets{"0000000011221122", "1111111100002222", "1111000000002222", "1111222200000000",
                                   "1120112011201120", "0112011201120112", "0211021102110211", "2000200021112111",
                                   "2012201220122012", "1111000022221111", "0022001100110022"};
constexpr std::array kOneSubset{"0000000000000000"};

struct UastcMode {
  uint8_t code;
  uint8_t code_bits;
  /// The bits of hints for other formats, which a decoder skips.
  uint8_t hint_bits;
  /// The channels are luminance and alpha, RGB or RGBA. A solid colour has 0.
  uint8_t channels;
  /// An endpoint is these bits, below a digit of this base.
  uint8_t endpoint_bits;
  uint8_t base;
  uint8_t weight_bits;
  uint8_t planes = 1;
  uint8_t subsets = 1;
  std::span<const char* const> patterns = kOneSubset;
};

constexpr std::array<UastcMode, 19> kUastcModes{{
    {0x01, 4, 15, 3, 6, 3, 4},
    {0x35, 6, 15, 3, 8, 1, 2},
    {0x1D, 5, 15, 3, 4, 1, 3, 1, 2, kTwoSubsets},
    {0x03, 5, 15, 3, 2, 3, 2, 1, 3, kThreeSubsets},
    {0x13, 5, 15, 3, 3, 5, 2, 1, 2, kTwoSubsets},
    {0x0B, 5, 15, 3, 8, 1, 3},
    {0x1B, 5, 15, 3, 5, 5, 2, 2},
    {0x07, 5, 15, 3, 3, 5, 2, 1, 2, kTwoSubsetsOfMode7},
    {0x17, 5, 0, 0, 8, 1, 1},
    {0x0F, 5, 23, 4, 4, 1, 2, 1, 2, kTwoSubsets},
    {0x02, 3, 17, 4, 4, 3, 4},
    {0x00, 2, 17, 4, 4, 3, 2, 2},
    {0x06, 3, 17, 4, 6, 3, 3},
    {0x1F, 5, 23, 4, 8, 1, 1, 2},
    {0x0D, 5, 23, 4, 8, 1, 2},
    {0x05, 7, 23, 2, 8, 1, 4},
    {0x15, 6, 23, 2, 8, 1, 2, 1, 2, kTwoSubsets},
    {0x25, 6, 23, 2, 8, 1, 2, 2},
    {0x09, 4, 15, 3, 5, 1, 5},
}};

/// Repeats a value's bits until it has `to` of them.
constexpr uint32_t replicated(uint32_t value, int from, int to) {
  uint32_t result = 0;
  for (int shift = to - from; shift > -from; shift -= from) result |= shift >= 0 ? value << shift : value >> -shift;
  return result;
}

/// The endpoint unquantisation of ASTC.
constexpr uint32_t unquantised_endpoint(const UastcMode& mode, uint32_t digit, uint32_t bits) {
  if (mode.base == 1) return replicated(bits, mode.endpoint_bits, 8);
  const uint32_t x = bits >> 1;
  const auto scrambled = [&]() -> uint32_t {
    switch (mode.endpoint_bits) {
      case 2: return digit * 93 + x * 0x116;
      case 3: return digit * 26 + (x << 7 | x << 1 | x >> 1);
      case 4: return digit * 22 + (x << 6 | x);
      case 5: return digit * 6 + (x << 5 | x >> 3);
      default: return digit * 5 + (x << 4 | x >> 4);
    }
  };
  const uint32_t flip = (bits & 1) * 0x1FF;
  return (flip & 0x80) | (scrambled() ^ flip) >> 2;
}

struct UastcTables {
  /// The mode for each value of a block's first seven bits, or null.
  std::array<const UastcMode*, 128> modes{};
  std::array<std::array<uint8_t, 256>, kUastcModes.size()> endpoints{};
  /// The weights, out of 64, for each number of bits.
  std::array<std::array<uint8_t, 32>, 6> weights{};
};

constexpr UastcTables kUastcTables = [] {
  UastcTables tables;
  for (size_t index = 0; index < kUastcModes.size(); ++index) {
    const UastcMode& mode = kUastcModes[index];
    for (size_t code = mode.code; code < tables.modes.size(); code += size_t{1} << mode.code_bits)
      tables.modes[code] = &mode;
    for (uint32_t value = 0; value < uint32_t{mode.base} << mode.endpoint_bits; ++value)
      tables.endpoints[index][value] = static_cast<uint8_t>(
          unquantised_endpoint(mode, value >> mode.endpoint_bits, value % (1U << mode.endpoint_bits)));
  }
  for (int bits = 1; bits < 6; ++bits) {
    for (uint32_t value = 0; value < 1U << bits; ++value) {
      const uint32_t weight = replicated(value, bits, 6);
      tables.weights[bits][value] = static_cast<uint8_t>(weight > 32 ? weight + 1 : weight);
    }
  }
  return tables;
}();

/// Returns the low and the high colour of each subset.
std::array<std::array<Rgba, 2>, 3> read_endpoints(const UastcMode& mode, BitReader& bits) {
  constexpr std::array<uint8_t, 6> kBitsOfTrits{0, 2, 4, 5, 7, 8};
  constexpr size_t kBitsOfQuints = 7;
  const size_t count = size_t{2} * mode.channels * mode.subsets;
  std::array<uint32_t, 20> values{};
  for (size_t i = 0; mode.base == 3 && i < count; i += 5) {
    uint32_t packed = bits.take(kBitsOfTrits[std::min<size_t>(count - i, 5)]);
    for (size_t k = 0; k < 5; ++k, packed /= 3) values[i + k] = packed % 3;
  }
  for (size_t i = 0; mode.base == 5 && i < count; i += 3) {
    uint32_t packed = bits.take(kBitsOfQuints);
    for (size_t k = 0; k < 3; ++k, packed /= 5) values[i + k] = packed % 5;
  }
  const auto& table = kUastcTables.endpoints[static_cast<size_t>(&mode - kUastcModes.data())];
  for (size_t i = 0; i < count; ++i) values[i] = table[values[i] << mode.endpoint_bits | bits.take(mode.endpoint_bits)];

  std::array<std::array<Rgba, 2>, 3> colours{};
  for (size_t i = 0; i < size_t{2} * mode.subsets; ++i) {
    const uint32_t* v = &values[i / 2 * 2 * mode.channels + i % 2];
    colours[i / 2][i % 2] = mode.channels == 2 ? pack_rgba(v[0], v[0], v[0], v[2])
                                               : pack_rgba(v[0], v[2], v[4], mode.channels == 4 ? v[6] : 255);
  }
  return colours;
}

/// Interpolates between endpoints that are expanded to 16 bits by replication, and keeps the top 8 bits.
Rgba between_endpoints(const std::array<Rgba, 2>& ends, uint32_t weight) {
  const auto two_channels = [&](int shift) {
    const auto spread = [&](Rgba colour) {
      return (colour >> shift & 0xFF) | uint64_t{colour >> shift & 0xFF0000} << 16;
    };
    const uint64_t sum = ((spread(ends[0]) * (64 - weight) + spread(ends[1]) * weight) * 257 + 0x2000000020) >> 14;
    return static_cast<Rgba>((sum & 0xFF) | (sum >> 16 & 0xFF0000)) << shift;
  };
  return two_channels(0) | two_channels(8);
}

TexelBlock solid_block(Rgba colour) {
  TexelBlock block;
  block.fill(colour);
  return block;
}

}  // namespace

TexelBlock decode_uastc_block(std::string_view bytes) {
  constexpr Rgba kErrorColour = pack_rgba(255, 0, 255);
  // The padding keeps the reader on its fast path.
  std::array<char, kUastcBlockBytes + 8> padded{};
  bytes.copy(padded.data(), kUastcBlockBytes);
  BitReader bits({padded.data(), padded.size()});
  const UastcMode* mode = kUastcTables.modes[bits.peek() % kUastcTables.modes.size()];
  if (mode == nullptr) return solid_block(kErrorColour);
  bits.skip(mode->code_bits + mode->hint_bits);
  if (mode->channels == 0) return solid_block(bits.peek());

  const size_t pattern_index = bits.take(mode->subsets == 1 ? 0 : mode->subsets == 2 ? 5 : 4);
  if (pattern_index >= mode->patterns.size()) return solid_block(kErrorColour);
  const Rgba second_plane = mode->planes == 1 ? 0 : 0xFFU << 8 * (mode->channels == 2 ? 3 : bits.take(2));
  const auto endpoints = read_endpoints(*mode, bits);

  TexelBlock block;
  uint32_t started = 0;
  for (size_t i = 0; i < block.size(); ++i) {
    const int subset = mode->patterns[pattern_index][i] - '0';
    // The first texel of a subset is its anchor, whose weight has one bit less.
    const size_t count = mode->weight_bits - 1U + (started >> subset & 1);
    started |= 1U << subset;
    const auto next = [&] {
      return between_endpoints(endpoints[subset], kUastcTables.weights[mode->weight_bits][bits.take(count)]);
    };
    block[i] = next();
    if (second_plane != 0) block[i] = (block[i] & ~second_plane) | (next() & second_plane);
  }
  return block;
}

}  // namespace durer
