// Tests of the command line, which run the real program.
#include <nlohmann/json.hpp>

#include "renderer/core/simd.h"
#include "tests/support/basics.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

using nlohmann::json;

constexpr const char* kTriangle = "v -1 -2 -8\nv 1 -2 -4\nv 1 2 -5\nf 1 2 3\n";

Image image_from(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--output=-", "--resolution", "160,120"});
  const Outcome outcome = run_durer(arguments);
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return decode_image(outcome.out);
}

int count_drawn(const Image& image) {
  return count_where(image, [](Rgba pixel) { return pixel != kMagenta; });
}

}  // namespace

TEST_CASE("--info prints counts, bounds in full precision, and warnings") {
  const Folder folder;
  const std::string model = folder.write(
      "m.obj", "mtllib \"a\\\x01.mtl\nv 612345.125 0 0\nv 612346 1 0\nv 612346 0 -2\nf 1 2 3\nl 1 2 3\np 1\n");
  const Outcome outcome = run_durer({model, "--info"});
  CHECK(outcome.status == 0);
  const json info = json::parse(outcome.out);
  for (const auto& [name, count] :
       {std::pair{"triangles", 1}, {"lines", 2}, {"points", 1}, {"vertices", 3}, {"materials", 0}, {"textures", 0}}) {
    CHECK(info.at(name) == count);
  }
  CHECK(info.at("bounds") == json::parse(R"({"min": [612345.125, 0, -2], "max": [612346, 1, 0]})"));
  REQUIRE(info.at("warnings").size() == 1);
  CHECK(contains(outcome.err, info.at("warnings")[0].get<std::string>()));
}

TEST_CASE("--benchmark reports its run and ends where it began") {
  const Folder folder;
  const std::string target = simd_targets().back();
  const Outcome outcome = run_durer({"--benchmark=3", "--preset=basic", "--threads=3", "--simd", target,
                                     "--resolution=160,120", "--output=" + folder.name("last.png")});
  const json result = json::parse(outcome.out);
  CHECK(result.at("threads") == 3);
  CHECK(result.at("simd") == target);
  CHECK(result.at("median_ms") > 0);
  CHECK(result.at("max_ms") >= result.at("median_ms"));
  CHECK(result.at("load_ms") > 0);
  CHECK(count_differing(decode_image(folder.read("last.png")), image_from({"--preset=basic", "--simd", target})) == 0);
}

TEST_CASE("camera, culling and background flags reach the image") {
  const Folder folder;
  const std::string model = folder.write("t.obj", kTriangle);
  const auto from = [&](const char* eye, const char* extra) {
    return image_from({model, extra, "--preset=basic", "--background-color=#FF00ff", "--camera-position", eye,
                       "--camera-focal-point=0,0,-6", "--camera-view-angle=60"});
  };
  CHECK(count_drawn(from("0,0,0", "--cull=back")) == Approx(43880.0 / 25).epsilon(0.02));
  CHECK(count_drawn(from("-0,0,-14", "--cull=back")) == 0);
  CHECK(count_drawn(from("0,0,-14", "--cull=none")) > 100);
  // An area of 4, where the image's 120 pixels show 12 tan 30 units.
  CHECK(count_drawn(from("0,0,0", "--camera-orthographic")) == Approx(4 * 300).epsilon(0.03));
  const Image upright = from("0,0,0", "--mode=unlit");
  CHECK(upright.at(100, 40) == pack_rgba(204, 204, 204));
  CHECK(from("0,0,0", "--camera-view-up=0,-1,0").at(59, 79) != kMagenta);
  CHECK(from("0,0,0", "--up=-Y").at(100, 40) == kMagenta);
  CHECK(from("0,0,0", "--no-background").at(0, 0) == 0);
}

TEST_CASE("lights add up, count their angles from the up axis, and pass through exposure and tone mapping") {
  const Folder folder;
  folder.write("white.mtl", "newmtl a\nKd 1 1 1\n");
  const std::string wall = folder.write("wall.obj", "mtllib white.mtl\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3\n");
  const auto radiance = [&](std::vector<std::string> flags) {
    flags.insert(flags.begin(),
                 {wall, "--camera-position=0,0,5", "--camera-view-up=+Y", "--samples=1", "--environment=0,0,0"});
    return srgb_to_linear(unpack_rgba(image_from(flags).at(80, 60)).g);
  };
  const auto near = [](double value) { return Approx(value).epsilon(0.01).scale(0.01); };
  CHECK(radiance({"--light=30,90"}) == near(0.5));
  CHECK(radiance({"--light=60,0,1,0.5,1", "--up=+Z"}) == near(0.25));
  CHECK(radiance({"--light=90,90,0,0.25,0", "--point-light=0,0,3,0,0.5,0"}) == near(0.75));
  CHECK(radiance({"--no-lights", "--environment=0,0.3,0", "--exposure=1"}) == near(0.6));
  CHECK(radiance({"--light=90,90,3,3,3", "--tone-mapping=reinhard"}) == near(0.75));
  CHECK(run_durer(std::vector<std::string>(9, "--light=0,0")).status == 2);
}

TEST_CASE("each image format is written, and HDR keeps values above white") {
  const Folder folder;
  folder.write("glow.mtl", "newmtl a\nKd 0 0 0\nKe 4 0.5 0.25\n");
  const std::string model = folder.write("glow.obj", "mtllib glow.mtl\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3\n");
  for (const char* name : {"p.png", "p.JPG", "p.hdr"}) {
    CHECK(run_durer({model, "--camera-position=0,0,1", "--resolution=4,4", "--output", folder.name(name)}).status == 0);
  }
  CHECK(distance(decode_image(folder.read("p.png")).at(1, 1), pack_rgba(255, 188, 137)) <= 1);
  CHECK(folder.read("p.JPG").starts_with("\xFF\xD8"));
  CHECK(folder.read("p.hdr").ends_with("\x80\x10\x08\x83"));  // mantissas 128, 16 and 8, times 2^(131 - 136)
}

TEST_CASE("a wrong call exits with 2 and names the flag") {
  for (const std::string flag :
       {"--nonsense", "--mode=fancy", "--resolution=0,5", "--resolution=99999,5", "--camera-position=1,2",
        "--camera-position=1,nan,2", "--camera-view-angle=180", "--background-color=2,0,0", "--up=Q", "--threads=-1",
        "--simd=mmx", "--output=a.tga", "--benchmark=0", "--preset"}) {
    CAPTURE(flag);
    const Outcome outcome = run_durer({flag});
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, flag.substr(0, flag.find('='))));
  }
  CHECK(run_durer({"--info", "--output=-"}).status == 2);
}

TEST_CASE("a file that cannot be read or written exits with 1, and an earlier image survives") {
  const Folder folder;
  const std::string image = folder.write("kept.png", "earlier");
  const Outcome unread = run_durer({folder.name("absent.obj"), "--output", image});
  CHECK(unread.status == 1);
  CHECK(contains(unread.err, "absent.obj: there is no such file"));
  CHECK(folder.read("kept.png") == "earlier");
  const Outcome unwritten = run_durer({"--resolution=8,8", "--output", folder.name("absent/p.png")});
  CHECK(unwritten.status == 1);
  CHECK(contains(unwritten.err, "p.png: it cannot be written"));
}

TEST_CASE("--help and --version print to standard output") {
  CHECK(contains(run_durer({"--help"}).out, "--camera-focal-point"));
  CHECK(run_durer({"--version"}).out.starts_with("durer 0."));
}

#ifdef __linux__
TEST_CASE("with no display, the program says so and names --output") {
  const Outcome outcome = run_durer({});
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.err, "no display"));
  CHECK(contains(outcome.err, "--output"));
}
#else
SKIPPED_TEST_CASE("with no display, the program says so and names --output")
#endif

}  // namespace durer::test
