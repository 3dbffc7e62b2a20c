// KTX2 files, written bit by bit from the specifications.
#include <doctest/doctest.h>

#include "formats/files/files.h"
#include "formats/image/image_reader.h"
#include "tests/formats/opening.h"
#include "tests/support/zip_builder.h"

namespace durer::test {
namespace {

struct BitString {
  /// Each pair is a value and its number of bits.
  BitString& add(std::initializer_list<std::pair<uint32_t, int>> fields) {
    for (const auto& [value, bits] : fields) {
      for (int i = 0; i < bits; ++i, ++count) {
        bytes.resize(count / 8 + 1);
        bytes.back() = static_cast<char>(bytes.back() | (value >> i & 1) << count % 8);
      }
    }
    return *this;
  }
  /// Adds a Huffman table in which the symbols below 2^bits all have that length, so that a code is its symbol with the
  /// highest bit first.
  BitString& add_flat_code(int bits) {
    add({{1U << bits, 14}, {21, 5}});
    for (const int length : {17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16})
      add({{length == bits ? 1 : 0, 3}});
    for (int symbol = 0; symbol < 1 << bits; ++symbol) add({{0, 1}});
    return *this;
  }
  BitString& add_codes(int bits, std::initializer_list<uint32_t> symbols) {
    for (const uint32_t symbol : symbols) {
      for (int i = bits; i-- > 0;) add({{symbol >> i & 1, 1}});
    }
    return *this;
  }
  [[nodiscard]] std::string block() const { return bytes + std::string(16 - bytes.size(), '\0'); }

  std::string bytes;
  size_t count = 0;
};

struct Ktx2Parts {
  uint32_t format = 0;
  ivec2 size{4};
  uint32_t model = 166;
  uint32_t scheme = 0;
  std::string level;
  std::string global;
  std::string metadata;

  [[nodiscard]] DecodedImage read() const {
    const std::string descriptor = std::string(12, '\0') + field(model, 4) + std::string(44, '\0');
    const auto first = static_cast<uint32_t>(104 + descriptor.size());
    const std::string bytes =
        "\xABKTX 20\xBB\r\n\x1A\n" +
        packed<uint32_t>({format, 1, static_cast<uint32_t>(size.x), static_cast<uint32_t>(size.y), 0, 0, 1, 1, scheme,
                          104, 60, first, static_cast<uint32_t>(metadata.size())}) +
        packed<uint64_t>(
            {first + metadata.size(), global.size(), first + metadata.size() + global.size(), level.size(), 0}) +
        descriptor + metadata + global + level;
    return read_image(*open_memory(bytes), "a.ktx2", Progress(), false, &pool());
  }
};

TEST_CASE("UASTC decodes solid blocks, trits, two planes and two subsets") {
  const std::string solid = BitString().add({{0x17, 5}, {10, 8}, {20, 8}, {30, 8}, {40, 8}}).block();
  // In mode 0, red runs from 0 to 255. Green has the trit 1 above the bits 0, which is 1, and blue has the trit 2 above
  // 3, which is 249.
  const std::string trits = BitString()
                                .add({{0x01, 4},
                                      {0, 15},
                                      {9 + 27 + 2 * 81, 8},
                                      {2, 2},
                                      {0, 6},
                                      {1, 6},
                                      {0, 6},
                                      {0, 6},
                                      {3, 6},
                                      {3, 6},
                                      {0, 3},
                                      {15, 4},
                                      {5, 4}})
                                .block();
  // In mode 17, luminance and alpha have a plane each.
  const std::string planes =
      BitString().add({{0x25, 6}, {0, 23}, {0, 8}, {255, 8}, {0, 8}, {255, 8}, {0, 1}, {1, 1}, {3, 2}, {0, 2}}).block();
  // Pattern 0 of mode 2 gives the right half to the second subset.
  const std::string subsets =
      BitString().add({{0x1D, 5}, {0, 15}, {0, 5}, {0xFF, 8}, {0, 16}, {0, 16}, {0xFF, 8}}).block();
  Ktx2Parts file{.size = {18, 3}, .level = solid + trits + planes + subsets + BitString().add({{0x45, 7}}).block()};
  for (const uint32_t scheme : {0, 2}) {
    const DecodedImage image =
        Ktx2Parts{.size = file.size, .scheme = scheme, .level = scheme == 0 ? file.level : zstd_of(file.level)}.read();
    REQUIRE(image.view.size() == ivec2(18, 3));
    const std::map<int, Rgba> expected{{3, pack_rgba(10, 20, 30, 40)},
                                       {4, pack_rgba(0, 1, 249)},
                                       {5, pack_rgba(255, 1, 249)},
                                       {6, pack_rgba(84, 1, 249)},
                                       {8, pack_rgba(0, 0, 0, 84)},
                                       {9, pack_rgba(255, 255, 255, 0)},
                                       {13, kRed},
                                       {14, kBlue},
                                       {17, kMagenta}};
    for (const auto& texel : expected) CHECK_MESSAGE(image.view.at(texel.first, 0) == texel.second, texel.first);
  }
  file.level.pop_back();
  CHECK(error_of([&] { (void)file.read(); }) == "a.ktx2: the KTX2 image is cut short");
}

TEST_CASE("ETC1S decodes its codebooks, its predictions and its alpha slice") {
  // The endpoints are (31, 16, 0) with intensity 0, and (0, 0, 31) with intensity 1.
  const std::string endpoints = BitString()
                                    .add_flat_code(5)
                                    .add_flat_code(5)
                                    .add_flat_code(5)
                                    .add_flat_code(5)
                                    .add({{0, 1}})
                                    .add_codes(5, {0, 15, 0, 16, 1, 1, 16, 31})
                                    .bytes;
  const std::string selectors = BitString().add({{4, 3}, {0xE4, 32}, {0xFF, 32}}).bytes;
  const std::string tables =
      BitString().add_flat_code(8).add_flat_code(1).add_flat_code(2).add_flat_code(1).add({{1, 13}}).bytes;
  // Of the 2 x 2 blocks, the top two step the endpoint, the third copies the one above, and the fourth the one to its
  // left. The last selector comes from the history.
  const std::string colours = BitString()
                                  .add_codes(8, {0x1F})
                                  .add_codes(1, {0})
                                  .add_codes(2, {0})
                                  .add_codes(1, {1})
                                  .add_codes(2, {1, 1, 2})
                                  .bytes;
  const std::string alphas = BitString().add_codes(8, {0x03}).add_codes(1, {0}).add_codes(2, {1, 1, 1, 1}).bytes;
  const auto sizes = [](const std::string& a, const std::string& b, const std::string& c) {
    return field(a.size(), 4) + field(b.size(), 4) + field(c.size(), 4);
  };
  Ktx2Parts file{.size = {8, 8},
                 .model = 163,
                 .scheme = 1,
                 .level = colours + alphas,
                 .global = field(0x20002, 4) + sizes(endpoints, selectors, tables) + std::string(12, '\0') +
                           sizes(colours, colours, alphas) + endpoints + selectors + tables};
  const DecodedImage image = file.read();
  CHECK(image.view.at(0, 0) == pack_rgba(247, 124, 0, 140));
  CHECK(image.view.at(2, 0) == pack_rgba(255, 134, 2, 140));
  CHECK(image.view.at(4, 0) == pack_rgba(17, 17, 255, 140));
  CHECK(image.view.at(0, 4) == pack_rgba(255, 140, 8, 140));
  CHECK(image.view.at(7, 4) == pack_rgba(255, 140, 8, 140));
  file.size.y = 64;
  CHECK(error_of([&] { (void)file.read(); }) == "a.ktx2: its BasisLZ data is damaged");
}

TEST_CASE("uncompressed KTX2 follows its format, its orientation and its swizzle") {
  Ktx2Parts file{.format = 30, .size = {1, 2}, .level = "\1\2\3\4\5\6"};
  CHECK(file.read().view.at(0, 1) == pack_rgba(6, 5, 4));
  file.metadata =
      field(18, 4) + "KTXorientation" + '\0' + "ru" + field(0, 3) + field(16, 4) + "KTXswizzle" + '\0' + "g0r1" + '\0';
  CHECK(file.read().view.at(0, 1) == pack_rgba(2, 0, 3));
  CHECK(Ktx2Parts{.format = 100, .size = {1, 1}, .level = packed({0.5F})}.read().view.at(0, 0) ==
        pack_rgba(188, 188, 188));
  CHECK(contains(error_of([] { (void)Ktx2Parts{.format = 145, .level = std::string(16, '\0')}.read(); }),
                 "VkFormat 145"));
}

}  // namespace
}  // namespace durer::test
