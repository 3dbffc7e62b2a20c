// Baked files, the cache, and baking in the viewer.
#include "engine/modes/prt/transfer_cache.h"
#include "engine/modes/table.h"
#include "formats/image/image_reader.h"
#include "formats/image/image_writer.h"
#include "formats/prt/prt_file.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/lighting.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

const std::string kRoof =
    "mtllib m.mtl\nusemtl a\nv -1 0 1\nv 1 0 1\nv 1 0 -1\nv -1 0 -1\nf 1 2 3 4\nv 0 1 1\nv 0 1 -1\nf 1 5 6 4\n";

struct BakedFolder {
  Folder folder;
  std::string model = folder.write("roof.obj", kRoof);
  std::string library = folder.write("m.mtl", "newmtl a\nKd 0.9 0.5 0.2\n");
  Outcome baking = run_durer({model, "--bake=" + folder.name("a.prt"), "--samples=16"});

  [[nodiscard]] Outcome draw_with(const std::string& name) const {
    return run_durer({model, "--transfer=" + folder.name(name), "--resolution=60,40", "--output=-"});
  }
};

}  // namespace

TEST_CASE_FIXTURE(BakedFolder, "a baked file draws what baking afresh draws, even after its faces are reordered") {
  CHECK(baking.status == 0);
  CHECK(contains(baking.err, "baking 100%"));
  const Outcome fresh = run_durer({model, "--mode=prt", "--samples=16", "--resolution=60,40", "--output=-"});
  CHECK(draw_with("a.prt").out == fresh.out);
  folder.write(
      "roof.obj",
      "mtllib m.mtl\nusemtl a\nv 0 1 1\nv 0 1 -1\nv -1 0 1\nv 1 0 1\nv 1 0 -1\nv -1 0 -1\nf 3 1 2 6\nf 3 4 5 6\n");
  CHECK(count_differing(decode_image(draw_with("a.prt").out), decode_image(fresh.out), 30) < 10);
}

TEST_CASE_FIXTURE(BakedFolder, "a stale, cut or damaged bake is refused with its cause") {
  const std::string bytes = folder.read("a.prt");
  const auto refusal_of = [&](const std::string& content) {
    folder.write("b.prt", content);
    const Outcome outcome = draw_with("b.prt");
    CHECK(outcome.status == 1);
    CHECK(outcome.out.empty());
    CHECK(contains(outcome.err, "b.prt: "));
    return outcome.err;
  };
  const auto changed_at = [&](size_t index) {
    std::string changed = bytes;
    changed[index] ^= 4;
    return changed;
  };
  for (const size_t length : {size_t{5}, size_t{60}, bytes.size() / 2, bytes.size() - 1})
    CHECK(contains(refusal_of(bytes.substr(0, length)), "cut short"));
  for (const size_t index : {size_t{30}, bytes.size() / 2, bytes.size() - 1})
    CHECK(contains(refusal_of(changed_at(index)), "damaged"));
  CHECK(contains(refusal_of(changed_at(8)), "newer Durer"));
  CHECK(contains(refusal_of(kRoof), "not a baked"));
  folder.write("m.mtl", "newmtl a\nKd 0.9 0.5 0.3\n");
  CHECK(contains(refusal_of(bytes), "other materials"));
  folder.write("roof.obj", "s 1\n" + kRoof);
  CHECK(contains(refusal_of(bytes), "other normals"));
  folder.write("roof.obj", kRoof + "f 1 2 5\n");
  CHECK(contains(refusal_of(bytes), "other geometry"));
}

TEST_CASE_FIXTURE(BakedFolder, "a killed bake reports progress and leaves the earlier file whole") {
  const std::string before = folder.read("a.prt");
  Process long_bake({durer_program(), model, "--bake=" + folder.name("a.prt"), "--samples=65536"});
  while (long_bake.is_running() && !contains(long_bake.err(), "%"))
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  CHECK(long_bake.terminate().status != 0);
  CHECK(folder.read("a.prt") == before);
  CHECK(contains(run_durer({model, "--bake=" + folder.name("no/a.prt"), "--samples=65536"}).err, "no such folder"));
}

TEST_CASE("version 1 of the baked file opens, and holds the exact answer") {
  // A small floor in a black pit, whose mouth is 2 by 2 at a height of 1 and so has a form factor of 0.554.
  const std::string name = (source_folder() / "tests/data/pit").string();
  const Outcome outcome =
      run_durer({name + ".obj", "--transfer=" + name + "_version_1.prt", "--no-lights", "--environment=1,1,1",
                 "--camera-position=0,0.5,0.01", "--camera-focal-point=0,0,0", "--camera-view-angle=0.5",
                 "--resolution=8,8", "--output=-"});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  CHECK(srgb_to_linear(unpack_rgba(decode_image(outcome.out).at(4, 4)).g) == Approx(0.554).epsilon(0.01));
}

TEST_CASE("a bake in which a section filled a room opens, and shows it so") {
  const std::string name = (source_folder() / "tests/data/room").string();
  const Outcome outcome =
      run_durer({name + ".obj", "--transfer=" + name + "_capped_version_1.prt", "--section=+Z,0", "--no-lights",
                 "--environment=1,1,1", "--camera-position=0,0.5,5", "--camera-focal-point=0,0.5,0",
                 "--camera-view-angle=0.5", "--resolution=8,8", "--output=-"});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  // A cap under an open sky shows its own colour.
  CHECK(srgb_to_linear(unpack_rgba(decode_image(outcome.out).at(4, 4)).r) ==
        Approx(Model().cap_material().diffuse.r).epsilon(0.02));
}

TEST_CASE("the cache keeps the most recently used bakes within its limit, and ignores damaged ones") {
  const Folder folder;
  RenderRequest request = request_under_sky(ball_over_floor(diffuse(vec3(1))), {}, {8, 8}, find_mode("prt"), 1);
  request.settings.global.shadowed = false;
  Progress progress;
  const auto transfer = precompute(request, pool(), progress)->transfer;
  const Fingerprint print = fingerprint_of(Surfaces(request.scene), decode_with_stb, progress);
  const TransferCache cache(folder.path("bakes"), encode_prt(*transfer, print).size() * 5 / 2);
  const auto pause = [] { std::this_thread::sleep_for(std::chrono::milliseconds(15)); };
  for (const int samples : {1, 2}) cache.store(print, {.samples = samples}, *transfer), pause();
  CHECK(cache.find(print, {.samples = 1}));
  pause();
  cache.store(print, {.samples = 3}, *transfer);
  CHECK(cache.holds(print, {.samples = 1}));
  CHECK(!cache.holds(print, {.samples = 2}));
  for (const auto& file : std::filesystem::directory_iterator(folder.path("bakes")))
    std::filesystem::resize_file(file, 1000);
  CHECK(!cache.find(print, {.samples = 3}));
}

TEST_CASE_FIXTURE(ViewerFixture, "F2 bakes in the background, and the model opens lit next time") {
  viewer.lighting.keep_bakes_in(folder.path("bakes"));
  viewer.settings.global.node_samples = 16;
  press(platform::Key::F2);
  viewer.update();
  CHECK(viewer.lighting.progress() != nullptr);
  finish_work();
  const auto baked = viewer.request().precomputed;
  REQUIRE((baked && baked->transfer && baked->rays));
  drag({.x = 400, .y = 300, .command = true}, {50, 20});
  press(platform::Key::F1);
  viewer.update();
  press(platform::Key::F2);
  finish_work();
  CHECK(viewer.request().precomputed == baked);

  press(platform::Key::F1);
  drop(folder.name("square.obj"));
  finish_work();
  CHECK(viewer.settings.mode == find_mode("prt"));
  CHECK(
      (viewer.request().precomputed && viewer.request().precomputed->transfer && !viewer.request().precomputed->rays));
}

TEST_CASE_FIXTURE(ViewerFixture, "a cancelled bake keeps its rough result, and a bad file falls back with a message") {
  viewer.settings.global.node_samples = 65536;
  press(platform::Key::F2);
  while (!viewer.request().precomputed) viewer.update();
  press(platform::Key::Escape);
  viewer.update();
  CHECK(viewer.lighting.progress() == nullptr);
  CHECK((viewer.settings.mode == find_mode("prt") && viewer.request().precomputed->serves(viewer.request())));

  viewer.lighting.use_file(folder.path("square.obj"));
  viewer.settings.global.bounces = 0;
  finish_work();
  CHECK(contains(viewer.notices.error, "not a baked"));
  CHECK(viewer.settings.mode == find_mode("textured"));
}

TEST_CASE_FIXTURE(ViewerFixture, "occlusion is found again when an object moves") {
  viewer.settings.mode = find_mode("occlusion");
  finish_work();
  const auto before = viewer.request().precomputed;
  viewer.model().state.place(0, {.rotation = {0, 90, 0}});
  CHECK(before->serves(viewer.request()));
  finish_work();
  // Harmonics 2 and 3 point along z and x.
  CHECK(before->transfer->at(0, 0)[2] == Approx(0.3257).epsilon(0.005));
  CHECK(viewer.request().precomputed->transfer->at(0, 0)[3] == Approx(0.3257).epsilon(0.005));
}

TEST_CASE_FIXTURE(ViewerFixture, "a dropped .hdr becomes the environment and keeps the model") {
  LinearImage sky;
  sky.fill(Plane<float>({8, 4}, 2));
  drop(folder.write("sky.HDR", encode_hdr(sky)));
  CHECK((viewer.name() == "square.obj" && viewer.settings.hdr.map && viewer.settings.hdr.is_backdrop));
  drop(folder.write("bad.hdr", "<html>"));
  CHECK(contains(viewer.notices.error, "bad.hdr: it is"));
  CHECK(viewer.settings.hdr.map->file().filename() == "sky.HDR");
}

}  // namespace durer::test
