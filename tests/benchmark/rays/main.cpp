// Times ray queries on one model beside Embree, with the same rays on one thread. Takes durer's camera flags.
#include <embree3/rtcore.h>

#include <cstdio>

#include "app/cli/options.h"
#include "app/cli/reports.h"
#include "formats/load.h"
#include "platform/memory.h"
#include "platform/process.h"
#include "renderer/core/sampling.h"
#include "renderer/core/simd.h"
#include "renderer/trace/surfaces.h"

namespace durer::benchmark {
namespace {

class EmbreeScene {
 public:
  /// Robust is Embree's watertight mode, which is what ours is.
  EmbreeScene(const Surfaces& surfaces, bool robust) : device_(rtcNewDevice(nullptr)), scene_(rtcNewScene(device_)) {
    if (robust) rtcSetSceneFlags(scene_, RTC_SCENE_FLAG_ROBUST);
    RTCGeometry mesh = rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_TRIANGLE);
    const size_t corners = size_t{3} * surfaces.count();
    auto* positions = static_cast<vec3*>(
        rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(vec3), corners));
    auto* indices = static_cast<uint32_t*>(
        rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, surfaces.count()));
    for (uint32_t i = 0; i < corners; ++i) {
      positions[i] = surfaces.corners(i / 3)[i % 3];
      indices[i] = i;
    }
    rtcCommitGeometry(mesh);
    rtcAttachGeometry(scene_, mesh);
    rtcReleaseGeometry(mesh);
    rtcCommitScene(scene_);
  }
  ~EmbreeScene() {
    rtcReleaseScene(scene_);
    rtcReleaseDevice(device_);
  }
  EmbreeScene(const EmbreeScene&) = delete;
  EmbreeScene& operator=(const EmbreeScene&) = delete;

  [[nodiscard]] bool meets(const TraceRay& ray, bool any) const {
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    RTCRayHit query{
        {ray.origin.x, ray.origin.y, ray.origin.z, 0, ray.direction.x, ray.direction.y, ray.direction.z, 0, 100, ~0U}};
    any ? rtcOccluded1(scene_, &context, &query.ray) : rtcIntersect1(scene_, &context, &query);
    return query.ray.tfar < 100;
  }

 private:
  RTCDevice device_;
  RTCScene scene_;
};

struct Timing {
  std::vector<double> ms;
  size_t hits = 0;

  template <class Meets>
  void add(const std::vector<TraceRay>& rays, const Meets& meets) {
    const Stopwatch watch;
    hits = static_cast<size_t>(std::count_if(rays.begin(), rays.end(), meets));
    ms.push_back(watch.elapsed_ms());
  }
};

void compare(const char* name, const std::vector<TraceRay>& rays, bool any, const Bvh& bvh, const EmbreeScene& robust,
             const EmbreeScene& fast) {
  std::array<Timing, 3> timings;
  for (int turn = 0; turn < 5; ++turn) {
    timings[0].add(
        rays, [&](const TraceRay& ray) { return any ? bvh.is_blocked(ray) : static_cast<bool>(bvh.nearest(ray)); });
    timings[1].add(rays, [&](const TraceRay& ray) { return robust.meets(ray, any); });
    timings[2].add(rays, [&](const TraceRay& ray) { return fast.meets(ray, any); });
  }
  const auto rate = [&](size_t i) { return static_cast<double>(rays.size()) / median_of(timings[i].ms) / 1000; };
  std::printf("%-8s %7.2f %14.2f %5.2fx %15.2f %5.2fx %10zu %10zu\n", name, rate(0), rate(1), rate(0) / rate(1),
              rate(2), rate(0) / rate(2), timings[0].hits, timings[1].hits);
}

void run_rays(const Options& options) {
  constexpr ivec2 kSize{960, 540};
  if (!use_simd_target(options.simd)) throw UsageError("this machine does not run that instruction set");
  set_memory_hooks({platform::prefer_huge_pages, platform::discard_pages});
  ThreadPool pool(platform::usable_processors());
  Progress progress;
  const Surfaces surfaces(
      std::make_shared<Scene>(options.files.empty() ? sample_scene(pool) : load_scene(options.files, pool, progress)));
  Stopwatch watch;
  const Bvh bvh(
      static_cast<uint32_t>(surfaces.count()), [&](uint32_t i) { return BvhTriangle{surfaces.corners(i)}; }, pool,
      progress);
  const double build_ms = watch.lap_ms();
  const EmbreeScene robust(surfaces, true);
  std::printf("%u triangles, built in %.0f ms (Embree %.0f ms). Millions of rays a second on one thread, %s.\n",
              static_cast<unsigned>(surfaces.count()), build_ms, watch.lap_ms(), current_simd_target().c_str());
  const EmbreeScene fast(surfaces, false);

  const DBox bounds = surfaces.scene().bounds();
  const Camera camera = camera_for(options.camera, bounds, options.settings.up, 16 / 9.0);
  std::vector<TraceRay> from_eye;
  std::vector<TraceRay> bounced;
  for (int i = 0; i < kSize.x * kSize.y; ++i) {
    const Ray ray = camera.ray_through(dvec2(ivec2(i % kSize.x, i / kSize.x)) + 0.5, kSize);
    from_eye.push_back({Normalisation(bounds).to_stored(ray.origin), ray.direction});
    const Hit hit = bvh.nearest(from_eye.back());
    if (!hit) continue;
    SurfacePoint point = surfaces.shape_at(hit.triangle, hit.weights);
    if (glm::dot(point.face_normal, from_eye.back().direction) > 0) point.turn_over();
    bounced.push_back(
        point.ray_toward(cosine_direction(point.face_normal, Sampler(static_cast<uint64_t>(i), 0).pair())));
  }
  std::printf("rays       Durer  Embree robust        Embree default          our hits     theirs\n");
  compare("eye", from_eye, false, bvh, robust, fast);
  compare("bounce", bounced, false, bvh, robust, fast);
  compare("shadow", bounced, true, bvh, robust, fast);
}

}  // namespace
}  // namespace durer::benchmark

int main(int argc, char** argv) try {
  durer::benchmark::run_rays(durer::parse_command_line(durer::platform::start_process(argc, argv)));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "benchmark: %s\n", error.what());
  return 1;
}
