#include "formats/image/image_reader.h"
#include "tests/formats/opening.h"

namespace durer::test {

#ifdef DURER_HAVE_TIFF
TEST_CASE("a TIFF's fourth channel is alpha only if the file says so") {
  const auto pixel_with = [](uint32_t extra_sample) {
    std::string bytes =
        "II" + packed<uint16_t>({42, 12, 0}) + packed<uint8_t>({100, 60, 30, 51}) + packed<uint16_t>({8});
    for (const auto& [tag, value] : {std::pair<uint16_t, uint32_t>{256, 1},
                                     {257, 1},
                                     {258, 8},
                                     {262, 2},
                                     {273, 8},
                                     {277, 4},
                                     {279, 4},
                                     {338, extra_sample}})
      bytes += packed<uint16_t>({tag, 3}) + packed<uint32_t>({1, value});
    return read_image(*open_memory(bytes += packed<uint32_t>({0})), "a.tif", Progress()).view.at(0, 0);
  };
  CHECK(pixel_with(0) == pack_rgba(100, 60, 30));
  CHECK(channel_of(pixel_with(2), 3) == 51);
}
#else
SKIPPED_TEST_CASE("a TIFF's fourth channel is alpha only if the file says so")
#endif

#ifdef DURER_HAVE_EXR
TEST_CASE("an OpenEXR texture gets the sRGB curve as a colour, and none as data") {
  std::string bytes = packed<uint32_t>({20000630, 2});
  const auto add = [&](const char* name, const char* type, const std::string& value) {
    bytes.append(name)
        .append(1, '\0')
        .append(type)
        .append(1, '\0')
        .append(packed<uint32_t>({static_cast<uint32_t>(value.size())}))
        .append(value);
  };
  std::string channels;
  for (const char name : {'B', 'G', 'R'}) channels += std::string{name, '\0'} + packed<int32_t>({2, 0, 1, 1});
  add("channels", "chlist", channels + '\0');
  add("compression", "compression", std::string(1, '\0'));
  add("dataWindow", "box2i", std::string(16, '\0'));
  add("displayWindow", "box2i", std::string(16, '\0'));
  add("lineOrder", "lineOrder", std::string(1, '\0'));
  add("pixelAspectRatio", "float", packed<float>({1}));
  add("screenWindowCenter", "v2f", packed<float>({0, 0}));
  add("screenWindowWidth", "float", packed<float>({1}));
  bytes += '\0';
  bytes += packed<uint64_t>({bytes.size() + 8}) + packed<int32_t>({0, 12}) + packed<float>({1, 0.2F, 0.2F});
  const DecodedImage image = read_image(*open_memory(bytes), "a.exr", Progress());
  CHECK(texture_from(image, TexelKind::Data, pool())->level(0).at(0, 0) == pack_rgba(51, 51, 255));
  CHECK(texture_from(image, TexelKind::Colour, pool())->level(0).at(0, 0) == pack_rgba(124, 124, 255));
}
#else
SKIPPED_TEST_CASE("an OpenEXR texture gets the sRGB curve as a colour, and none as data")
#endif

}  // namespace durer::test
