// One splat, written by each container's own rules, must be read as the same Gaussian.
#include <doctest/doctest.h>

#include "formats/image/image_writer.h"
#include "renderer/splat/gaussian.h"
#include "tests/formats/gltf_builder.h"
#include "tests/support/zip_builder.h"

namespace durer::test {
namespace {

// The splat is at (1, -2, 3). Its deviations are e^-1, e^-2 and e^-3, and it is turned by 60 degrees about z. Its
// colour is (1, 0.5, 0), its opacity is 0.8, and its only harmonic is 0.5 in the green of the second coefficient.
constexpr float kCosineOfHalfTurn = 0.8660254F;
constexpr float kWholeConstant = 1.7724539F;

void check_the_splat(const Asset& asset, bool has_harmonics = true) {
  REQUIRE(asset.statistics.splats == 1);
  CHECK((asset.statistics.points == 1 && asset.warnings.empty()));
  const Geometry& geometry = *asset.meshes.front();
  const SplatCloud& cloud = *splats_of(geometry);
  const Gaussian read = unpack_gaussian(cloud.centres.points[0], cloud.words_of(0));
  CHECK(glm::distance(geometry.normalisation.restored(read.centre), dvec3(1, -2, 3)) < 2e-3);
  const dmat3 axes(0.5, kCosineOfHalfTurn, 0, -kCosineOfHalfTurn, 0.5, 0, 0, 0, 1);
  for (int i = 0; i < 3; ++i)
    CHECK(std::sqrt(glm::dot(axes[i], dmat3(read.covariance) * axes[i])) * geometry.normalisation.scale ==
          Approx(std::exp(-1 - i)).epsilon(0.02));
  CHECK(glm::distance(read.colour, vec3(1, 0.5, 0)) < 0.01F);
  CHECK(read.opacity == Approx(0.8).epsilon(0.01));
  REQUIRE(cloud.degree == (has_harmonics ? 1 : 0));
  for (size_t i = 0; i < harmonic_values(cloud.degree); ++i)
    CHECK(
        std::abs(static_cast<float>(cloud.harmonics[i * kNodePoints]) * from_bfloat(cloud.words_of(0)[kHarmonicStep]) -
                 (i == 4 ? 0.5F : 0)) < 0.02F);
}

std::string ply_properties(const std::string& type, std::string_view names) {
  std::string lines;
  for (const std::string_view name : split(names, ' '))
    lines.append("property ").append(type).append(" ").append(name).append("\n");
  return lines;
}

constexpr std::string_view kRestNames =
    "f_rest_0 f_rest_1 f_rest_2 f_rest_3 f_rest_4 f_rest_5 f_rest_6 f_rest_7 f_rest_8";

TEST_CASE("splats are read from the trainer's PLY, as text and in binary") {
  const auto header = [](const std::string& format, const std::string& count) {
    return "ply\nformat " + format + " 1.0\nelement vertex " + count + "\n" +
           ply_properties("float", "x y z f_dc_0 f_dc_1 f_dc_2") + ply_properties("float", kRestNames) +
           ply_properties("float", "opacity scale_0 scale_1 scale_2 rot_0 rot_1 rot_2 rot_3") + "end_header\n";
  };
  const std::string record = packed<float>({1,   -2,
                                            3,   kWholeConstant,
                                            0,   -kWholeConstant,
                                            0,   0,
                                            0,   0,
                                            0.5, 0,
                                            0,   0,
                                            0,   1.3863F,
                                            -1,  -2,
                                            -3,  2 * kCosineOfHalfTurn,
                                            0,   0,
                                            1});
  const Asset asset = opened("a.ply", header("binary_little_endian", "1") + record);
  check_the_splat(asset);
  CHECK(asset.up == dvec3(0, -1, 0));
  check_the_splat(opened(
      "a.ply", header("ascii", "1") + "1 -2 3 1.77245 0 -1.77245 0 0 0 0 .5 0 0 0 0 1.3863 -1 -2 -3 1.73205 0 0 1\n"));

  const Asset damaged =
      opened("a.ply", header("binary_little_endian", "5") + record + packed({NAN}) + record.substr(4));
  CHECK((damaged.statistics.splats == 1 && warns(damaged, "cut short, after 2 of its 5") &&
         warns(damaged, "not a usable number")));
}

TEST_CASE("splats are read from compressed PLY") {
  const std::string header = "ply\nformat binary_little_endian 1.0\nelement chunk 1\n" +
                             ply_properties("float",
                                            "min_x min_y min_z max_x max_y max_z min_scale_x min_scale_y min_scale_z "
                                            "max_scale_x max_scale_y max_scale_z") +
                             "element vertex 1\n" +
                             ply_properties("uint", "packed_position packed_rotation packed_scale packed_color") +
                             "element sh 1\n" + ply_properties("uchar", kRestNames) + "end_header\n";
  check_the_splat(opened("a.compressed.ply",
                         header + packed<float>({0, -2, 0, 1, 5, 3, -1, -9, -3, 0, -2, 0}) +
                             packed<uint32_t>({0xFFE007FF, 512U << 20 | 512U << 10 | 873, 1023U << 11, 0xFF8000CC}) +
                             packed<uint8_t>({128, 128, 128, 128, 144, 128, 128, 128, 128})));
}

TEST_CASE("splats are read from .splat") {
  const std::string record = packed<float>({1, -2, 3, std::exp(-1.0F), std::exp(-2.0F), std::exp(-3.0F)}) +
                             packed<uint8_t>({255, 128, 0, 204, 239, 128, 128, 192});
  check_the_splat(opened("a.splat", record), false);
  CHECK(warns(opened("a.splat", record + "x"), "not a multiple of 32"));
  CHECK(contains(refusal("a.splat", ""), "a.splat: it has no geometry"));
}

TEST_CASE("splats are read from SPZ of each version") {
  std::vector<std::string> arrays{field(4096, 3) + field(0x1000000 - 8192, 3) + field(12288, 3),
                                  packed<uint8_t>({204}),
                                  packed<uint8_t>({195, 128, 60}),
                                  packed<uint8_t>({144, 128, 112}),
                                  packed<uint8_t>({128, 128, 191}),
                                  packed<uint8_t>({128, 128, 128, 128, 192, 128, 128, 128, 128})};
  const auto header = [](uint64_t version) {
    return "NGSP" + field(version, 4) + field(1, 4) + packed<uint8_t>({1, 12, 0, 6});
  };
  const Asset asset = opened("a.spz", gzip_of(header(2) + join(arrays, "")));
  check_the_splat(asset);
  CHECK(asset.up == dvec3(0, 1, 0));
  arrays[4] = field(3U << 30 | 361, 4);
  check_the_splat(opened("a.spz", gzip_of(header(3) + join(arrays, ""))));
  CHECK(contains(refusal("a.spz", gzip_of(header(3) + arrays[0])), "cut short"));
  CHECK(contains(refusal("a.spz", header(9)), "version 9"));

  std::string table;
  for (std::string& array : arrays) {
    const size_t size = array.size();
    array = zstd_of(array);
    table += field(array.size(), 8) + field(size, 8);
  }
  check_the_splat(opened("a.spz", header(4) + field(32, 4) + std::string(12, '\0') + table + join(arrays, "")));
}

TEST_CASE("splats are read from SOG, as an archive and as loose files") {
  const auto image = [](const std::vector<Rgba>& texels) {
    return encode_png({texels.data(), static_cast<int>(texels.size()), 1, texels.size()});
  };
  std::map<std::string, std::string> files{
      {"meta.json",
       R"({"version": 2, "count": 1, "asset": {}, "means": {"mins": [0, -1.098612, 0], "maxs": [0.693147, 0, 1.386294], "files": ["l.png", "u.png"]},
        "quats": {"files": ["q.png"]}, "scales": {"codebook": [-3, -2, -1], "files": ["s.png"]}, "sh0": {"codebook": [0, 1.77245, -1.77245], "files": ["c.png"]},
        "shN": {"bands": 1, "codebook": [0, 0.5], "files": ["p.png", "i.png"]}})"},
      {"l.png", image({kMagenta})},
      {"u.png", image({kMagenta})},
      {"q.png", image({pack_rgba(128, 128, 218, 252)})},
      {"s.png", image({pack_rgba(2, 1, 0)})},
      {"c.png", image({pack_rgba(1, 0, 2, 204)})},
      {"i.png", image({pack_rgba(1, 0, 0)})},
      {"p.png", image({0, 0, 0, 0, pack_rgba(0, 1, 0), 0})}};
  check_the_splat(opened("a.sog", zip_of(files)));
  check_the_splat(opened("meta.json", files["meta.json"], files));
  files["i.png"] = image({pack_rgba(2, 0, 0)});
  CHECK(contains(refusal("a.sog", zip_of(files)), "beyond the end of their palette"));
  files.erase("q.png");
  CHECK(contains(refusal("a.sog", zip_of(files)), "\"q.png\" was not found"));
}

TEST_CASE("splats are read from glTF, and are placed by their nodes") {
  GltfBuilder file;
  nlohmann::json attributes{{"POSITION", file.floats("VEC3", {1, -2, 3})}};
  const auto add = [&](const std::string& name, const char* type, const std::vector<float>& values) {
    attributes["KHR_gaussian_splatting:" + name] = file.floats(type, values);
  };
  add("ROTATION", "VEC4", {0, 0, 0.5, kCosineOfHalfTurn});
  add("SCALE", "VEC3", {std::exp(-1.0F), std::exp(-2.0F), std::exp(-3.0F)});
  add("OPACITY", "SCALAR", {0.8F});
  add("SH_DEGREE_0_COEF_0", "VEC3", {kWholeConstant, 0, -kWholeConstant});
  for (int i = 0; i < 3; ++i) add("SH_DEGREE_1_COEF_" + std::to_string(i), "VEC3", {0, i == 1 ? 0.5F : 0, 0});
  file.document["meshes"][0]["primitives"][0] = {
      {"mode", 0}, {"attributes", attributes}, {"extensions", {{"KHR_gaussian_splatting", {{"kernel", "ellipse"}}}}}};
  file.document["extensionsRequired"] = {"KHR_gaussian_splatting"};
  file.document["nodes"] = {{{"mesh", 0}}};
  check_the_splat(file.open());
  file.document["nodes"].push_back({{"mesh", 0}, {"translation", {5, 0, 0}}});
  CHECK((file.open().statistics.splats == 2 && has_bounds(file.open(), {1, -2, 3}, {6, -2, 3})));
}

}  // namespace
}  // namespace durer::test
