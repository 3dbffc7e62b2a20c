// Point clouds. Each is made here, and compared with what it was made to hold.
#include "renderer/geometry/point_tree.h"
#include "renderer/query/outliers.h"
#include "tests/formats/opening.h"

namespace durer::test {
namespace {

/// The colour of each point, by its x.
std::map<double, Rgba> colours_by_x(const Asset& asset) {
  std::map<double, Rgba> colours;
  const Geometry& mesh = *asset.meshes.at(0);
  const PointTree* cloud = point_tree_of(mesh);
  for (uint32_t i = 0; cloud != nullptr && i < cloud->count; ++i) {
    const CloudPoint& point = cloud->points[i];
    colours[std::round(mesh.normalisation.restored(point.position).x * 100) / 100] = point.word | pack_rgba(0, 0, 0);
  }
  for (uint32_t i = 0; i < mesh.vertex_count(); ++i)
    colours[std::round(mesh.position_of(i).x * 100) / 100] = mesh.attributes.empty() ? 0 : mesh.attributes[i].colour;
  return colours;
}

const std::map<double, Rgba> kRedAndBlue{{1.5, kRed}, {2, kBlue}};

std::string las_of(int minor, uint8_t format, uint32_t count, uint16_t full) {
  std::string bytes = "LASF" + std::string(minor == 4 ? 371 : 223, '\0');
  const auto set = [&](size_t at, const std::string& value) { bytes.replace(at, value.size(), value); };
  set(24, packed<uint8_t>({1, static_cast<uint8_t>(minor)}));
  set(94, packed({static_cast<uint16_t>(bytes.size())}) + packed({static_cast<uint32_t>(bytes.size())}));
  set(104, packed({format}) + packed<uint16_t>({40}));
  set(minor == 4 ? 247 : 107, packed({count}));
  set(131, packed({0.01, 0.01, 0.01, 0.0, 5'000'000.0, 0.0}));
  const auto point = [&](int32_t x, uint16_t red, uint16_t blue) {
    std::string record = packed({x, x, 0}) + std::string(format == 2 ? 8 : 18, '\0') + packed<uint16_t>({red, 0, blue});
    return record.append(40 - record.size(), '\0');
  };
  return bytes + point(150, full, 0) + point(200, 0, full);
}

}  // namespace

TEST_CASE("XYZ and PTS are read however they are saved") {
  for (const char* text :
       {"1.5 0 0 255 0 0\n2 1 0 0 0 255\n", "1.5,0,0,1,0,0\r\n2,1,0,0,0,1", "1,5;0;0;255;0;0\n2;1;0;0;0;255\n",
        "\xEF\xBB\xBFScan of the yard\n\n1,5\t0\t0\t255\t0\t0\n2\t1\t0\t0\t0\t255\n",
        "1.5, 0, 0, 255, 0, 0, 255\n2, 1, 0, 0, 0, 255, 255\n",
        "\"id\",\"Y\",\"X\",\"Z\",\"Red\",\"Green\",\"Blue\"\n7,0,1.5,0,255,0,0\n8,1,2,0,0,0,255\n",
        "1\n1.5 0 0 -900 255 0 0\n1\n2 1 0 12 0 0 255\n", "1.5 0 0 0 -1 0 65535 0 0\n2 1 0 0.6 0.8 0 0 0 65535\n"}) {
    INFO(std::string(text));
    const Asset asset = opened("a.xyz", text);
    CHECK((colours_by_x(asset) == kRedAndBlue && asset.warnings.empty() && asset.up == kZUp));
  }
  CHECK(colours_by_x(opened("a.csv", "Yard\n\nx;y;z;r;g;b\n1,5;0;0;255;0;0\n2;1;0;0;0;255\n")) == kRedAndBlue);
  CHECK(contains(opened("a.pts", "0 0 0\n1 1 1\n2 x 2\n").warnings.at(0), "a.pts:3: "));
  CHECK(contains(refusal("a.xyz", "no numbers\n"), "none of its first 500 lines"));
}

TEST_CASE("PCD is read as text, as binary and packed, without the points that a camera did not see") {
  const std::string header = "# .PCD v0.7\nFIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F F\nWIDTH 3\nHEIGHT 1\nDATA ";
  const float none = std::nanf("");
  const std::string by_field =
      packed({1.5F, none, 2.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F}) + packed({0xFF0000U, 0U, 0xFFU});
  // Thirteen literals, then a copy of the last of them 23 times over, then the colours.
  const std::string lzf = '\x0C' + by_field.substr(0, 13) + std::string("\xE0\x0E\0\x0B", 4) + by_field.substr(36);
  const std::vector<std::string> bodies{"ascii\n1.5 0 0 2.3418052e-38\nnan nan nan 0\n2 0 0 255\n",
                                        "binary\n" + packed({1.5F, 0.0F, 0.0F}) + packed({0xFF0000U}) +
                                            packed({none, none, none, 0.0F, 2.0F, 0.0F, 0.0F}) + packed({0xFFU}),
                                        "binary_compressed\n" + packed({static_cast<uint32_t>(lzf.size()), 48U}) + lzf};
  for (const std::string& body : bodies) {
    const Asset asset = opened("a.pcd", header + body);
    CHECK((colours_by_x(asset) == kRedAndBlue && asset.warnings.empty()));
  }
  CHECK(contains(refusal("a.pcd", header + bodies[2].substr(0, 40)), "damaged or cut short"));
}

TEST_CASE("LAS keeps map coordinates, takes bytes in its wide colours, and mends its count") {
  for (const std::string& bytes :
       {las_of(2, 2, 2, 255), las_of(4, 7, 2, 65535), las_of(2, 2, 0, 65535), las_of(0, 2, 900, 255)}) {
    const Asset asset = opened("a.las", bytes);
    CHECK((colours_by_x(asset) == kRedAndBlue && asset.bounds.low.y == 5'000'001.5));
  }
  CHECK(contains(opened("a.las", las_of(2, 2, 900, 255)).warnings.at(0), "counts 900 points, but it has 2"));
  CHECK(contains(refusal("a.laz", las_of(2, 130, 2, 255)), "LAZ"));
}

TEST_CASE("PLY's records may span lines, its edges have colours, and its colours one range") {
  const std::string start =
      "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\n";
  const std::string colours = "property float red\nproperty float green\nproperty float blue\n";
  CHECK(colours_by_x(opened("a.ply", start + colours + "end_header\n1.5 0 0\n1 0 0\ncomment next\n2 0 0\n0 0 1\n")) ==
        kRedAndBlue);
  CHECK(colours_by_x(opened("a.ply", start + colours + "end_header\n1.5 0 0 1 1 1\n2 0 0 0 0 255\n")).at(1.5) ==
        pack_rgba(1, 1, 1));
  const Asset edged = opened("a.ply", start + "element edge 1\nproperty int vertex1\nproperty int vertex2\n" + colours +
                                          "end_header\n1.5 0 0\n2 0 0\n0 0 0 1 0\n");
  CHECK((edged.statistics.lines == 1 && edged.statistics.points == 1 && colours_by_x(edged).at(1.5) == kGreen));
}

TEST_CASE("the bulk of a scene leaves out stray points, but not a wide floor") {
  Random random(17);
  std::string text = "9000 0 0\n";
  for (int i = 0; i < 500; ++i)
    text += std::to_string(random.whole(0, 9)) + " " + std::to_string(random.whole(0, 9)) + " 0\n";
  CHECK(bounds_without_outliers(scene_of(opened("a.xyz", text))).value().high == dvec3(9, 9, 0));
  std::vector<TestTriangle> triangles;
  add_ball(triangles, dvec3(0), 1, 30);
  add_quad(triangles, {-500, -1, 500}, {1000, 0, 0}, {0, 0, -1000});
  CHECK_FALSE(bounds_without_outliers(scene_of(model_of(triangles))));
}

}  // namespace durer::test
