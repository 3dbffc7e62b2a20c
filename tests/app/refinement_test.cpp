#include "app/viewer/tasks/render_thread.h"
#include "engine/modes/table.h"
#include "engine/scene/scene_state.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// A floor that meets a wall along the middle of the image.
RenderRequest corner_of_a_room() {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-20, 0, 20}, {40, 0, 0}, {0, 0, -20});
  add_quad(triangles, {-20, 0, 0}, {40, 0, 0}, {0, 20, 0});
  RenderRequest request =
      request_of(model_of(triangles, {diffuse(vec3(0.6F))}), {.position = {0, 3, 4}}, {300, 200}, find_mode("shaded"));
  request.settings.quality = quality_of(Preset::Best);
  return request;
}

RenderedFrame finished_frame(RenderThread& thread, const RenderRequest& request) {
  RenderedFrame frame;
  while (frame.request != request || frame.refined < 1) {
    thread.take(frame, 10);
    std::this_thread::yield();
  }
  return frame;
}

}  // namespace

TEST_CASE("SSAO darkens a crease smoothly, and leaves open surfaces exactly as they are") {
  for (const bool orthographic : {false, true}) {
    RenderRequest request = corner_of_a_room();
    request.camera.orthographic = orthographic;
    RenderRequest plain = request;
    plain.settings.quality.ssao = false;
    for_each_simd_target([&] {
      const Image shaded = draw(request);
      const Image unshaded = draw(plain);
      const auto darkening = [&](int x, int y) {
        return static_cast<int>(channel_of(unshaded.at(x, y), 1) - channel_of(shaded.at(x, y), 1));
      };
      CHECK(darkening(150, 101) > 20);
      CHECK(darkening(150, 98) > 20);
      for (int y = 102; y < 130; ++y) CHECK(darkening(150, y + 1) <= darkening(150, y) + 1);
      for (const ivec2 open : {ivec2(150, 130), ivec2(150, 70), ivec2(0, 0), ivec2(299, 199)})
        CHECK(darkening(open.x, open.y) == 0);
    });
  }
}

TEST_CASE("the render thread abandons refinement for a new shot, and ends on the image that --output gives") {
  RenderThread thread(pool(), [] {});
  RenderRequest endless = corner_of_a_room();
  endless.settings.quality.samples = 1 << 30;
  thread.submit(endless, 1e3);
  for (RenderedFrame frame; frame.refined == 0; std::this_thread::yield()) thread.take(frame, 10);

  RenderRequest request = corner_of_a_room();
  request.size *= 2;
  // No frame can meet this budget, so moving frames shrink; the final one must not.
  for (int step = 0; step < 8; ++step) {
    request.camera.position.x += 0.1;
    thread.submit(request, 1e-6);
    RenderedFrame quick;
    thread.take(quick, 1e5);
  }
  const RenderedFrame last = finished_frame(thread, request);
  CHECK(last.moving_scale < 1);
  CHECK(count_differing(last.image, draw(request)) == 0);
}

TEST_CASE("held tracing stops after its first pass, and ends on the same image once it is let go") {
  RenderRequest request = corner_of_a_room();
  request.size = {30, 20};
  request.settings.mode = find_mode("pathtrace");
  request.settings.global.path_samples = 4;
  Progress progress;
  request = completed(request, pool(), progress);
  RenderThread thread(pool(), [] {});
  thread.hold_tracing(true);
  thread.submit(request, 1e3);
  RenderedFrame frame;
  for (; frame.refined == 0; std::this_thread::yield()) thread.take(frame, 10);
  std::this_thread::sleep_for(std::chrono::milliseconds(200));
  thread.take(frame, 0);
  CHECK(frame.refined == 0.25F);
  thread.hold_tracing(false);
  if (frame.refined < 1) frame = finished_frame(thread, request);
  CHECK(count_differing(frame.image, draw(request)) == 0);
}

}  // namespace durer::test
