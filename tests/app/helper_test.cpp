// The helper programs: the real ones where they are built, and scripts that stand in for one that misbehaves.
#include <csignal>
#include <nlohmann/json.hpp>

#include "platform/child_process.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

bool lacks_helper(const char* name) {
  return !std::filesystem::exists(std::filesystem::path(durer_program()).parent_path() /
                                  (name + std::string(platform::kProgramEnding)));
}

#ifndef _WIN32
void write_helper(const Folder& folder, const std::string& script) {
  std::filesystem::permissions(folder.write("durer-assimp", "#!/bin/sh\n" + script), std::filesystem::perms::owner_all);
}
#endif

}  // namespace

#ifndef _WIN32
TEST_CASE("a helper that is missing, crashes or talks nonsense becomes a message") {
  const Folder folder;
  const std::string model = folder.write("a.fbx", "; FBX 7.4");
  const auto error_with = [&](const char* script) {
    if (script != nullptr) write_helper(folder, script);
    const Outcome outcome = Process({durer_program(), model, "--info"}, {"DURER_HELPERS=" + folder.name("")}).wait();
    CHECK(outcome.status == 1);
    return outcome.err;
  };
  CHECK(contains(error_with(nullptr), "a.fbx: it is read by assimp, which this build of Durer lacks"));
  CHECK(
      !contains(Process({durer_program(), "--list-readers"}, {"DURER_HELPERS=" + folder.name("")}).wait().out, "FBX"));
  CHECK(contains(error_with("kill -SEGV $$"), "a.fbx: assimp crashed on it"));
  CHECK(contains(error_with("echo Model of any length"), "a.fbx: assimp crashed on it"));
}

TEST_CASE_FIXTURE(ViewerFixture, "cancelling ends a helper that hangs, and the open model stays") {
  write_helper(folder, "echo $$ > " + folder.name("id.part") + "; /bin/mv " + folder.name("id.part") + " " +
                           folder.name("id") + "; exec /bin/sleep 600");
  setenv("DURER_HELPERS", folder.name("").c_str(), 1);
  viewer.open({folder.write("a.fbx", "; FBX 7.4")});
  REQUIRE(comes_to([&] { return std::filesystem::exists(folder.path("id")); }));
  unsetenv("DURER_HELPERS");
  viewer.cancel_loading();
  CHECK(comes_to([&] { return kill(std::stoi(folder.read("id")), 0) != 0; }));
  CHECK(viewer.name() == "square.obj");
}
#else
SKIPPED_TEST_CASE("a helper that is missing, crashes or talks nonsense becomes a message")
SKIPPED_TEST_CASE("cancelling ends a helper that hangs, and the open model stays")
#endif

TEST_CASE_FIXTURE(ViewerFixture, "each file opens with its own up axis") {
  drop(folder.write("a.xyz", "0 0 0\n1 1 1\n"));
  CHECK(viewer.settings.up == dvec3(0, 0, 1));
  drop(folder.name("square.obj"));
  CHECK(viewer.settings.up == dvec3(0, 1, 0));
}

TEST_CASE("COLLADA comes through assimp, the right way up and in metres" *
          doctest::skip(lacks_helper("durer-assimp"))) {
  const Folder folder;
  const std::string model = folder.write(
      "a.dae",
      R"(<?xml version="1.0"?><COLLADA version="1.4.1"><asset><unit meter="0.5"/><up_axis>Z_UP</up_axis></asset>
    <library_geometries><geometry id="g"><mesh><source id="p"><float_array id="f" count="9">0 0 0 2 0 0 0 0 8</float_array><technique_common>
    <accessor source="#f" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/></accessor>
    </technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
    <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry></library_geometries>
    <library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
    <scene><instance_visual_scene url="#s"/></scene></COLLADA>)");
  const nlohmann::json info = nlohmann::json::parse(run_durer({model, "--info"}).out);
  CHECK((info.at("format") == "COLLADA" && info.at("units") == "m" &&
         info.at("bounds").at("max") == nlohmann::json{1, 4, 0}));
}

TEST_CASE("STEP and IGES come through Open CASCADE, tessellated finely" * doctest::skip(lacks_helper("durer-cad"))) {
  // A red ball of radius 10, as Open CASCADE writes it.
  for (const char* name : {"tests/data/ball.step", "tests/data/ball.igs"}) {
    const std::string model = (source_folder() / name).string();
    const nlohmann::json info = nlohmann::json::parse(run_durer({model, "--info"}).out);
    CHECK((info.at("units") == "mm" && info.at("area").get<double>() == Approx(400 * kPi).epsilon(0.005)));
    CHECK(decode_image(run_durer({model, "--mode=unlit", "--resolution=32,32", "--output=-"}).out).at(16, 16) == kRed);
  }
}

}  // namespace durer::test
