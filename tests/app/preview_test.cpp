// What the viewer shows while a file is still loading. A helper that stalls makes the loading last.
#ifndef _WIN32

#include "tests/app/viewer_fixture.h"
#include "tests/support/program.h"

namespace durer::test {

TEST_CASE_FIXTURE(ViewerFixture,
                  "a preview holds an even sample of the vertices, and waits until it is worth showing") {
  Preview preview(pool());
  preview.begin("a", {0, 0, 1});
  for (size_t first = 0; first < 3'000'000; first += 100'000)
    preview.add_vertices(100'000, [&](size_t i) { return Preview::Sample{dvec3(first + i, 0, 0)}; });
  preview.end_vertices();
  std::optional<Scene> scene;
  REQUIRE(comes_to([&] { return (scene = preview.take()).has_value(); }));
  CHECK((scene->statistics().points == Approx(750'000).epsilon(0.001) && scene->bounds().high.x > 2'999'990 &&
         scene->up.z == 1));
  CHECK_FALSE(preview.take());
}

TEST_CASE_FIXTURE(ViewerFixture,
                  "a preview stands in while a file loads, and gives way to what was open if that is cancelled") {
  // A folder whose first model is refused only after its vertices are read, and whose second goes to the helper.
  std::filesystem::permissions(folder.write("durer-assimp", "#!/bin/sh\nexec /bin/sleep 600"),
                               std::filesystem::perms::owner_all);
  std::string vertices;
  for (int i = 0; i < 2'100'000; ++i) vertices += i % 2 == 0 ? "v 0 0 0\n" : "v 9 9 9\n";
  std::filesystem::create_directory(folder.path("scan"));
  folder.write("scan/a.obj", vertices + "f -9000000 1 2\n");
  folder.write("scan/b.3ds", "MM");
  const Camera before = viewer.model().navigator.camera;
  setenv("DURER_HELPERS", folder.name("").c_str(), 1);
  viewer.open({folder.path("scan")});
  CHECK(comes_to([&] {
    viewer.update();
    return viewer.is_previewing() && viewer.scene().bounds().low.x < 10;
  }));
  CHECK(
      (viewer.name() == "scan" && viewer.scene().statistics().points > 0 && viewer.model().navigator.camera != before));
  viewer.cancel_loading();
  unsetenv("DURER_HELPERS");
  CHECK((viewer.name() == "square.obj" && viewer.scene().statistics().triangles == 2 &&
         viewer.model().navigator.camera == before));
}

}  // namespace durer::test
#else
#include "tests/support/basics.h"
SKIPPED_TEST_CASE("a preview holds an even sample of the vertices, and waits until it is worth showing")
SKIPPED_TEST_CASE("a preview stands in while a file loads, and gives way to what was open if that is cancelled")
#endif
