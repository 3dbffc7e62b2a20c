#include <future>

#include "formats/cache/model_cache.h"
#include "formats/files/disk_files.h"
#include "formats/image/image_writer.h"
#include "formats/load.h"
#include "tests/formats/opening.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

namespace fs = std::filesystem;

struct CacheFixture {
  CacheFixture() {
    cache.limits = {.min_primitives = 1, .min_free_bytes = 0};
    folder.write("a.obj",
                 "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl m\nf 1/1 "
                 "2/2 3/3 4/4\n");
    folder.write("a.mtl", "newmtl m\nKd 1 1 1\nPr 0.5\nmap_Kd t.png\n");
    folder.write("t.png", encode_png(four_colours().view()));
  }

  [[nodiscard]] Asset load(const std::string& name = "a.obj", const std::string& variants = "") const {
    Progress progress;
    return *load_scene(std::array{folder.path(name)}, pool(), progress, {.cache = &cache, .variants = variants})
                .models.at(0)
                .asset;
  }
  [[nodiscard]] bool holds(const std::string& name = "a.obj") const {
    DiskFiles files(folder.path(name));
    Progress progress;
    return cache.find(folder.path(name), files, pool(), progress).has_value();
  }
  [[nodiscard]] fs::path entry() const { return fs::directory_iterator(folder.path("cache"))->path(); }

  Folder folder;
  ModelCache cache{folder.path("cache")};
};

}  // namespace

TEST_CASE_FIXTURE(CacheFixture, "a model comes back from the cache whole, mapped, and outlasts its entry") {
  CHECK_FALSE(holds());
  const Asset first = load();
  REQUIRE(holds());
  const Asset again = load();
  CHECK(again.meshes.front()->vertices.get_allocator().lent != nullptr);
  CHECK((again.materials.back().pbr->roughness.factor == 0.5F && again.sources == first.sources &&
         again.format == "OBJ"));
  cache.clear();
  CHECK(shows_four_colours(draw_unit_square(again)));

  folder.write("a.xyz", "0.25 0.25 0 255 0 0\n0.75 0.75 0 0 0 255\n");
  CHECK((load("a.xyz").statistics.points == 2 && holds("a.xyz")));
  CHECK(pixel_at(draw_unit_square(load("a.xyz")), 0.75, 0.75) == kBlue);
}

TEST_CASE_FIXTURE(CacheFixture, "only a choice in a model's own variant sets bypasses the cache") {
  CHECK((load("a.obj", "red").statistics.triangles == 2 && holds()));

  folder.write("a.usda", R"(#usda 1.0
def Cube "Box" (
  variants = { string size = "small" }
  prepend variantSets = "size"
) {
  variantSet "size" = {
    "small" { double size = 1 }
    "large" { double size = 3 }
  }
}
)");
  CHECK((load("a.usda", "size=large").bounds.size().x == 3 && !holds("a.usda")));
  CHECK((load("a.usda").bounds.size().x == 1 && holds("a.usda")));
  CHECK(load("a.usda", "size=large").bounds.size().x == 3);
  CHECK(load("a.usda").bounds.size().x == 1);
}

TEST_CASE_FIXTURE(CacheFixture, "an entry does not outlive a change to anything that its model refers to") {
  static_cast<void>(load());
  const fs::file_time_type written = fs::last_write_time(folder.path("a.mtl"));
  folder.write("a.mtl", "newmtl m\nKd 1 0 0\nPr 0.5\nmap_Kd u.png\n");
  fs::last_write_time(folder.path("a.mtl"), written);
  CHECK_FALSE(holds());
  CHECK((load().statistics.textures == 0 && holds()));
  fs::rename(folder.path("t.png"), folder.path("u.png"));
  CHECK(load().statistics.textures == 1);
}

TEST_CASE_FIXTURE(CacheFixture, "a damaged entry is never used, and is made again") {
  static_cast<void>(load());
  const std::string sound = read_whole_file(entry());
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    std::string bytes = sound;
    // Most of the damage goes to the start, which is read before the checksum is known.
    const auto at = static_cast<size_t>(random.whole(0, i % 2 == 0 ? 600 : static_cast<int>(sound.size()) - 1));
    bytes[at] = static_cast<char>(bytes[at] ^ random.whole(1, 255));
    write_file(entry(), i % 5 == 0 ? sound.substr(0, at) : bytes);
    REQUIRE_FALSE(holds());
  }
  CHECK((shows_four_colours(draw_unit_square(load())) && holds()));
}

TEST_CASE_FIXTURE(CacheFixture, "the cache keeps to its size, and a model opens where it cannot be written") {
  static_cast<void>(load());
  cache.limits.max_bytes = cache.bytes_used() * 3 / 2;
  fs::last_write_time(entry(), fs::file_time_type::clock::now() - std::chrono::hours(1));
  fs::copy_file(folder.path("a.obj"), folder.path("b.obj"));
  const fs::path killed = folder.write("cache/1.durer-part", "half");
  fs::last_write_time(killed, fs::file_time_type::clock::now() - std::chrono::hours(1));
  const fs::path foreign = folder.write("cache/notes.txt", "not ours");
  static_cast<void>(load("b.obj"));
  CHECK((holds("b.obj") && !holds() && !fs::exists(killed) && fs::exists(foreign)));

  cache.limits.min_free_bytes = uint64_t{1} << 60;
  CHECK((load().statistics.triangles == 2 && !holds()));
  cache = ModelCache(folder.path("a.mtl"));
  cache.limits.min_primitives = 1;
  CHECK(load().statistics.triangles == 2);
}

TEST_CASE_FIXTURE(CacheFixture, "two loaders can write the same entry at once") {
  const auto churn = [&] {
    int sound = 0;
    for (int i = 0; i < 20; ++i) {
      sound += load().statistics.textures == 1 ? 1 : 0;
      cache.clear();
    }
    return sound;
  };
  std::future<int> other = std::async(std::launch::async, churn);
  CHECK(churn() + other.get() == 40);
}

TEST_CASE("large binary files are read in blocks, also where their faces stop being triangles") {
  constexpr uint32_t kCount = 150'000;
  std::string vertices;
  std::string faces;
  std::string facets;
  for (uint32_t i = 0; i < kCount + 3; ++i)
    vertices += packed({static_cast<float>(i >> 1), static_cast<float>(i % 2), 0.0F}, true);
  for (uint32_t i = 0; i < kCount; ++i) {
    faces += i == 140'000 ? '\4' + packed({i, i + 2, i + 3, i + 1}, true) : '\3' + packed({i, i + 1, i + 2}, true);
    facets += std::string(12, '\0');
    for (const uint32_t k : {i, i + 1, i + 2})
      facets += packed({static_cast<float>(k >> 1), static_cast<float>(k % 2), 0.0F});
    facets += std::string(2, '\0');
  }
  const std::string header =
      "ply\nformat binary_big_endian 1.0\nelement vertex 150003\nproperty float x\nproperty float y\nproperty float "
      "z\n";
  const Asset ply =
      opened("a.ply",
             header + "element face 150000\nproperty list uchar uint vertex_indices\nend_header\n" + vertices + faces);
  CHECK((ply.statistics.triangles == kCount + 1 && ply.warnings.empty() &&
         measured_whole(ply).area == Approx((kCount + 1) / 2.0)));
  const Asset stl = opened("a.stl", std::string(80, ' ') + packed({kCount}) + facets);
  CHECK((stl.statistics.vertices == kCount + 2 && measured_whole(stl).area == Approx(kCount / 2.0)));
  const Asset cut = opened("a.ply", header + "end_header\n" + vertices.substr(0, 12 * 100'000 + 5));
  CHECK((cut.statistics.points == 100'000 && contains(cut.warnings.at(0), "after 100,000 of its 150,003")));
}

}  // namespace durer::test
