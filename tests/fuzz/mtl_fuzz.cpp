#include "formats/image/image_writer.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace durer;
  static const std::string kPng = [] {
    Image image({3, 2}, pack_rgba(200, 100, 50));
    image.at(1, 1) = pack_rgba(9, 9, 9, 100);
    return encode_png(image.view());
  }();
  const std::string_view obj =
      "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 3 1\nusemtl a\nf 1/1 2/2 3/1\nusemtl b c\nf 3 2 1\n";
  fuzz::require(fuzz::read_and_draw({{"model.obj", obj}, {"a.mtl", fuzz::as_text(data, size)}, {"t.png", kPng}},
                                    1 << 20) == "2 0 0",
                "no library can stop a model from showing");
  return 0;
}
