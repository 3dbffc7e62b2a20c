// The inspection tools that need no window, on shapes with exact answers.
#include <nlohmann/json.hpp>
#include "formats/image/image_writer.h"
#include "renderer/compare/surface_distance.h"
#include "renderer/query/feature_edges.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/boxes.h"
#include "tests/support/plates.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

nlohmann::json info_of(std::vector<std::string> arguments) {
  arguments.emplace_back("--info");
  return nlohmann::json::parse(run_durer(arguments).out);
}

/// Renders the square from -1 to 1 in x and y, at 100 by 100 pixels.
Image front_image(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--camera-position=0,0,10", "--camera-focal-point=0,0,0", "--camera-orthographic",
                                     "--camera-view-angle=11.421186", "--resolution=100,100", "--anti-aliasing=none",
                                     "--background-color=1,0,1", "--output=-"});
  return decode_image(run_durer(arguments).out);
}

}  // namespace

TEST_CASE("corners that differ by rounding are joined, and real gaps are not") {
  const Folder folder;
  Random random(28);
  for (const double noise : {5e-6, 1e-2}) {
    std::istringstream box(box_text(dvec3(10), dvec3(12)));
    std::vector<dvec3> corners;
    std::ostringstream soup;
    soup.precision(12);
    for (std::string line; std::getline(box, line);) {
      std::istringstream words(line.substr(1));
      if (dvec3 p; line.starts_with("v ") && words >> p.x >> p.y >> p.z) corners.push_back(p);
      for (int index = 0; line.starts_with("f ") && words >> index;) {
        const dvec3 p = corners.at(8 + static_cast<size_t>(index)) + random.in_cube(noise);
        soup << "v " << p.x << ' ' << p.y << ' ' << p.z << '\n';
      }
      if (line.starts_with("f ")) soup << "f -4 -3 -2 -1\n";
    }
    const nlohmann::json info = info_of({folder.write("soup.obj", soup.str())});
    CHECK(info.at("open_edges") == (noise < 1e-3 ? 0 : 24));
    CHECK((noise < 1e-3 ? info.at("volume").get<double>() == Approx(8).epsilon(1e-4) : info.at("volume").is_null()));
  }
}

TEST_CASE_FIXTURE(ViewerFixture, "feature edges are the creases and boundaries, at the chosen angle") {
  const auto count_at = [&](double angle) {
    const auto edges = find_feature_edges(viewer.scene(), angle, nullptr, pool(), Progress());
    const Geometry* lines = edges->of(*viewer.scene().models.front().asset->meshes.front());
    return lines == nullptr ? 0 : lines->primitive_count();
  };
  CHECK(count_at(30) == 4);
  drop(folder.write("plate.obj", plate_text(2, 1, 1, 16)));
  // There are four rims and four upright corners. The hole's facets meet at 22.5 degrees.
  CHECK(count_at(30) == 4 * 16 + 4);
  CHECK(count_at(20) == 5 * 16 + 4);
  CHECK(count_at(100) == 0);
}

TEST_CASE("hidden feature edges are not drawn, and each part has its own cap with an outline") {
  const Folder folder;
  const std::string nested = folder.write("a.obj", "o A\n" + box_text(dvec3(-0.8), {0, 0.8, 0.8}, "1 0 0") + "o B\n" +
                                                       box_text({0, -0.8, -0.8}, dvec3(0.8), "0 0 1") + "o C\n" +
                                                       box_text({-0.5, -0.5, -3}, {0.5, 0.5, -2}));
  const auto is_dark = [](Rgba pixel) { return distance(pixel, pack_rgba(0, 0, 0)) < 40; };
  const auto dark_in_row = [&](const Image& image) {
    return std::count_if(image.row(50), image.row(50) + 100, is_dark);
  };
  CHECK(dark_in_row(front_image({nested, "--mode=unlit"})) == 0);
  CHECK(dark_in_row(front_image({nested, "--mode=unlit", "--feature-edges"})) == 3);
  const Image cut = front_image({nested, "--mode=unlit", "--section=+Z,0"});
  CHECK(dark_in_row(cut) == 3);
  CHECK((channel_of(cut.at(30, 50), 0) > 150 && channel_of(cut.at(30, 50), 2) == 0 &&
         channel_of(cut.at(70, 50), 2) > 150 && channel_of(cut.at(70, 50), 0) == 0));
}

TEST_CASE_FIXTURE(ViewerFixture, "the distance to a surface equals that to the solid it bounds") {
  drop(folder.write("plate.obj", plate_text(2, 1, 1, 512)));
  const SurfaceDistance surface(viewer.scene(), dmat4(1), pool(), Progress());
  Random random(29);
  uint32_t hint = 0;
  for (int i = 0; i < 500; ++i) {
    const dvec3 point = random.in_cube(3);
    const double across = glm::length(dvec2(point));
    const dvec2 outside = glm::abs(dvec2(point)) - 2.0;
    const double in_plane =
        std::max(glm::length(glm::max(outside, 0.0)) + std::min(std::max(outside.x, outside.y), 0.0), 1 - across);
    const dvec2 signed_distances(in_plane, std::abs(point.z - 0.5) - 0.5);
    const double exact =
        glm::length(glm::max(signed_distances, 0.0)) - std::min(std::max(signed_distances.x, signed_distances.y), 0.0);
    CHECK(std::abs(surface.from(point, hint) - exact) < 1e-4);
  }
}

TEST_CASE("a comparison weights by area within large triangles, converts units, and measures a cloud") {
  const Folder folder;
  const std::string floor = folder.write("floor.obj", "v -9 -9 0\nv 9 -9 0\nv 9 9 0\nv -9 9 0\nf 1 2 3 4\n");
  // The distance falls from 1 to 0 and rises again, although it is 1 at every vertex.
  const std::string ramp = folder.write("ramp.obj", "v -1 -1 -1\nv 1 -1 1\nv 1 1 1\nv -1 1 -1\nf 1 2 3 4\n");
  const nlohmann::json info = info_of({ramp, "--compare=" + floor});
  CHECK(info.at("triangles") == 2);
  CHECK(info.at("deviation").at("mean").get<double>() == Approx(0.5).epsilon(1e-3));
  CHECK(info.at("deviation").at("rms").get<double>() == Approx(std::sqrt(1 / 3.0)).epsilon(1e-3));
  CHECK(info.at("deviation").at("max").get<double>() == Approx(1));
  const Image image = front_image({ramp, "--compare=" + floor, "--mode=unlit", "--legend=false"});
  CHECK((channel_of(image.at(50, 20), 2) > 180 && channel_of(image.at(1, 20), 0) > 200));
  CHECK(count_differing(image, front_image({ramp, "--compare=" + floor, "--mode=unlit"})) > 500);

  const std::string box = folder.write("box.obj", box_text(dvec3(-1), dvec3(1)));
  CHECK(info_of({box, "--compare=" + floor}).at("open_edges") == 0);
  REQUIRE(run_durer({box, "--units=cm", "--up=+Y", "--export=" + folder.name("box.glb")}).status == 0);
  const nlohmann::json cloud =
      info_of({folder.write("scan.xyz", "0 0 11\n0 13 0\n"), "--units=mm", "--compare=" + folder.name("box.glb")})
          .at("deviation");
  CHECK((cloud.at("mean").get<double>() == Approx(2) && cloud.at("max").get<double>() == Approx(3)));
}

TEST_CASE("a PLY property is interpolated before the palette is applied") {
  const Folder folder;
  const std::string model = folder.write(
      "a.ply",
      "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nproperty uchar "
      "red\nproperty uchar green\nproperty uchar blue\nproperty int id\nproperty float stress\n"
      "element face 1\nproperty list uchar int vertex_indices\nend_header\n-1 -1 0 9 0 0 1 100\n1 -1 0 9 0 0 2 300\n1 "
      "1 0 9 0 0 3 300\n-1 1 0 9 0 0 4 100\n4 0 1 2 3\n");
  CHECK(info_of({model}).at("scalars") == nlohmann::json{"id", "stress"});
  const auto shown = [](size_t entry) {
    return pack_rgba(linear_to_srgb(0.85F * srgb_to_linear(vec3(unpack_rgba(colour_ramp()[entry])))));
  };
  CHECK(distance(front_image({model, "--scalar=stress", "--mode=unlit", "--legend=false"}).at(50, 50), shown(129)) <=
        3);
  CHECK(
      distance(
          front_image({model, "--scalar=stress", "--scalar-range=0,200", "--mode=unlit", "--legend=false"}).at(75, 50),
          shown(255)) <= 3);
  CHECK(contains(run_durer({model, "--scalar=heat", "--output=-"}).err, "no scalar named"));
}

TEST_CASE("the channel modes show a material's inputs") {
  const Folder folder;
  folder.write("a.mtl", "newmtl a\nKd 0.2 0.4 0.6\nKe 0 1 0\nPr 0.25\nPm 0.75\n");
  const std::string model = folder.write("a.obj",
                                         "mtllib a.mtl\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 "
                                         "1\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3 4/4\n");
  for (const auto& [mode, expected] : {std::pair{"base-color", vec3(0.2, 0.4, 0.6)},
                                       {"roughness", vec3(0.25)},
                                       {"metalness", vec3(0.75)},
                                       {"emission", vec3(0, 1, 0)},
                                       {"occlusion-map", vec3(1)},
                                       {"vertex-color", vec3(1)}}) {
    const std::string flag = std::string("--mode=") + mode;
    CHECK_MESSAGE(distance(front_image({model, flag}).at(50, 50), pack_rgba(expected)) <= 1, flag);
  }
  const Image checker = front_image({model, "--mode=uv-checker"});
  CHECK((distance(checker.at(3, 3), checker.at(9, 3)) > 50 &&
         channel_of(checker.at(91, 3), 0) > channel_of(checker.at(3, 3), 0)));
  CHECK(front_image({model, "--mode=matcap"}).at(50, 50) ==
        front_image({model, "--mode=matcap", "--color=0,1,0"}).at(20, 20));
}

TEST_CASE("an export holds what is shown, says what it loses, and never replaces a source") {
  const Folder folder;
  Image texture({2, 2}, pack_rgba(0, 0, 255));
  texture.at(0, 0) = pack_rgba(255, 0, 0);
  folder.write("t.png", encode_png(texture.view()));
  folder.write("a.mtl", "newmtl a\nKd 1 1 1\nmap_Kd -s 0.5 1 1 t.png\nnewmtl b\nKd 0 1 0\n");
  const std::string model =
      folder.write("a.obj",
                   "mtllib a.mtl\no Sheet\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 "
                   "1\nusemtl a\nf 1/1 2/2 3/3 4/4\nusemtl b\no Box\n" +
                       box_text(dvec3(0), dvec3(0.5)) + "o Spare\n" + box_text(dvec3(2), dvec3(3)));
  const Image original = front_image({model, "--mode=unlit"});
  for (const std::string extension : {".glb", ".obj", ".stl", ".ply"}) {
    INFO(extension);
    const std::string target = folder.name("out" + extension);
    const Outcome outcome = run_durer({model, "--hide=Spare", "--export=" + target});
    const bool has_materials = extension == ".glb" || extension == ".obj";
    CHECK((outcome.status == 0 && contains(outcome.err, "does not hold") == !has_materials));
    const nlohmann::json info = info_of({target});
    CHECK((info.at("triangles") == 14 && info.at("area").get<double>() == Approx(5.5) &&
           info.at("objects") == (has_materials ? 2 : 1)));
    if (has_materials) CHECK(count_differing(front_image({target, "--mode=unlit"}), original) == 0);
    // Half of the box is left, with its cap.
    run_durer({model, "--isolate=Box", "--section=+X,0.25", "--units=cm", "--output-units=mm", "--export=" + target});
    CHECK(info_of({target}).at("area").get<double>() == Approx(extension == ".glb" ? 1e-4 : 100).scale(0));
  }
  const std::string before = folder.read("a.obj");
  const Outcome refused = run_durer({model, "--export=" + folder.name("./a.obj")});
  CHECK((refused.status == 1 && contains(refused.err, "not overwritten") && folder.read("a.obj") == before));
  folder.write("b.mtl", "another model's");
  CHECK((run_durer({model, "--export=" + folder.name("b.obj")}).status == 0 &&
         folder.read("b.mtl") == "another model's"));
}

}  // namespace durer::test
