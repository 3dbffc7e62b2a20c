#include "formats/image/image_writer.h"
#include "tests/formats/opening.h"
#include "tests/support/zip_builder.h"

namespace durer::test {
namespace {

const std::string kTriangle = "v 0 0 0\nv 2 0 0\nv 0 2 0\nvt 0 0\nf 1/1 2/1 3/1\n";

std::string solid_png(Rgba colour) {
  Image image({2, 2});
  image.fill(colour);
  return encode_png(image.view());
}

}  // namespace

TEST_CASE("an archive with Zip64 fields opens at any size") {
  CHECK(opened("a.zip", zip_of({{"0.txt", "first"}, {"a.obj", kTriangle}}, true)).statistics.triangles == 1);
}

TEST_CASE("in an archive, the longest matching suffix of a texture's path wins") {
  const auto colour_for = [](const std::string& path) {
    const Asset asset = opened("a.zip", zip_of({{"a.obj", "mtllib a.mtl\nusemtl m\n" + kTriangle},
                                                {"a.mtl", "newmtl m\nmap_Kd " + path},
                                                {"maps/door/paint.png", solid_png(kRed)},
                                                {"maps/wall/paint.png", solid_png(kGreen)}}));
    return pixel_at(draw_unit_square(asset), 0.3, 0.3);
  };
  CHECK(colour_for(R"(C:\work\wall\paint.png)") == kGreen);
  CHECK(colour_for("/home/maps/door/paint.png") == kRed);
}

TEST_CASE("gzip is unpacked for any format, with several members, and its damage is named") {
  const std::string packed_obj = gzip_of(kTriangle.substr(0, 10)) + gzip_of(kTriangle.substr(10));
  CHECK(has_bounds(opened("a.obj.gz", packed_obj), dvec3(0), {2, 2, 0}));
  CHECK(opened("a.xyz.gz", gzip_of("0 0 0\n1 1 1\n")).statistics.points == 2);
  CHECK(opened("a.wrz", gzip_of("#VRML V2.0 utf8\nShape { geometry Box {} }")).statistics.triangles == 12);
  CHECK(opened("a.zip", zip_of({{"a.obj.gz", packed_obj}})).statistics.triangles == 1);
  CHECK(contains(refusal("a.obj.gz", packed_obj.substr(0, 20)), "a.obj.gz: its gzip data is damaged or cut short"));
}

}  // namespace durer::test
