// Times one model on the two widest instruction sets, on one thread and on all, beside llvmpipe. Takes durer's flags.
#include <cstdio>

#include "app/cli/headless.h"
#include "engine/scene/samples.h"
#include "formats/load.h"
#include "platform/memory.h"
#include "platform/process.h"
#include "renderer/core/simd.h"
#include "renderer/core/stopwatch.h"
#include "renderer/scene/scene_lod.h"
#include "tests/benchmark/llvmpipe.h"

namespace durer::benchmark {
namespace {

/// The percentage of pixels that are visibly different, which shows that both did the same work.
double percent_differing(const Image& a, const Image& b) {
  double count = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x)
      count += brightest(glm::abs(unpack_rgba(a.at(x, y)) - unpack_rgba(b.at(x, y)))) > 0.1F ? 1 : 0;
  }
  return 100 * count / a.width() / a.height();
}

void print_row(const char* preset, const RenderRequest& request, const Playback& playback, int frames, int threads,
               const std::optional<PeerResult>& peer) {
  ThreadPool pool(threads);
  Renderer renderer(pool);
  Image image;
  const BenchmarkResult result = time_orbit(renderer, request, frames, playback, pool, image);
  const RasterStats& stages = result.stages;
  std::printf("%-12s %-7s %7d %8.2f %8.2f %6.2f %6.2f %6.2f %6.2f %6.2f", preset, current_simd_target().c_str(),
              threads, median_of(result.frame_ms), largest_of(result.frame_ms), stages.cull_ms / frames,
              stages.bin_ms / frames, stages.scan_ms / frames, stages.shade_ms / frames, stages.store_ms / frames);
  if (peer) std::printf(" %8.1fx", median_of(peer->frame_ms) / median_of(result.frame_ms));
  if (peer && request.settings.rig == Rig::Headlight && !playback.plays)
    std::printf(" %7.2f%%", percent_differing(image, peer->last_image));
  std::printf("\n");
}

void run(const Options& options) {
  const int threads = options.threads > 0 ? options.threads : platform::usable_processors();
  const int frames = options.benchmark_frames > 0 ? options.benchmark_frames : 48;
  set_memory_hooks({platform::prefer_huge_pages, platform::discard_pages});
  ThreadPool pool(threads);
  Progress progress;
  Stopwatch watch;
  const Scene loaded = options.files.empty() ? sample_scene(pool) : load_scene(options.files, pool, progress);
  const double load_ms = watch.lap_ms();
  RenderRequest request{std::make_shared<Scene>(with_lods(loaded, pool, progress)),
                        {},
                        settings_of(Preset::Basic),
                        options.resolution.value_or(ivec2(1920, 1080))};
  std::printf("%llu primitives, read in %.0f ms and simplified in %.0f ms. %d frames of %d x %d; times in ms.\n",
              static_cast<unsigned long long>(loaded.statistics().primitives()), load_ms, watch.lap_ms(), frames,
              request.size.x, request.size.y);
  request.settings.up = options.settings.up;
  request.settings.background = {};
  request.camera =
      camera_for(options.camera,
                 bounds_throughout(loaded, options.playback.plays ? options.playback.start_time(loaded).clips
                                                                  : std::vector<size_t>()),
                 options.settings.up, request.aspect());

  const std::optional<PeerResult> peer = time_llvmpipe(request, frames);
  if (peer) {
    std::printf("%s: median %.2f, worst %.2f\n", peer->name.c_str(), median_of(peer->frame_ms),
                largest_of(peer->frame_ms));
  } else {
    std::printf("llvmpipe is not available, so there is nothing to compare with.\n");
  }
  std::printf(
      "\npreset       simd    threads   median    worst   cull    bin   scan  shade  store  llvmpipe  differs\n");
  RenderRequest moving = request;
  moving.settings.rig = Rig::Studio;
  moving.settings.shading = Shading::Auto;
  moving.settings.quality = quality_of(Preset::Interactive);
  std::vector<std::string> targets = simd_targets();
  targets.resize(std::min<size_t>(targets.size(), 2));
  for (const std::string& target : targets) {
    use_simd_target(target);
    print_row("basic", request, options.playback, frames, threads, peer);
    if (threads > 1) print_row("basic", request, options.playback, frames, 1, peer);
    print_row("interactive", moving, options.playback, frames, threads, peer);
  }
}

}  // namespace
}  // namespace durer::benchmark

int main(int argc, char** argv) try {
  const durer::Options options = durer::parse_command_line(durer::platform::start_process(argc, argv));
  if (options.text_to_print.empty()) durer::benchmark::run(options);
  std::fputs(options.text_to_print.c_str(), stdout);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "benchmark: %s\n", error.what());
  return 1;
}
