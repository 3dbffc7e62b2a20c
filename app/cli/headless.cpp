#include "app/cli/headless.h"

#include "app/cli/progress_printer.h"
#include "app/movie/movie_writer.h"
#include "engine/annotate/annotations.h"
#include "engine/annotate/axes.h"
#include "engine/core/bake_storage.h"
#include "engine/lights/room.h"
#include "engine/passes/point_style.h"
#include "engine/scene/document.h"
#include "engine/scene/scene_state.h"
#include "formats/cache/model_cache.h"
#include "formats/export/export.h"
#include "formats/files/files.h"
#include "formats/files/warnings.h"
#include "formats/image/image_writer.h"
#include "formats/load.h"
#include "renderer/core/error.h"
#include "renderer/core/stopwatch.h"
#include "renderer/core/text.h"
#include "renderer/painter/depth_sort.h"
#include "renderer/query/outliers.h"
#include "renderer/scene/explode.h"
#include "renderer/section/caps.h"

namespace durer {
namespace {

constexpr ivec2 kDefaultSize{1280, 720};

void print(std::ostream& out, std::string_view bytes) {
  if (!out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush())
    throw FileError("standard output", "it cannot be written");
}

void annotate(Image& image, const RenderRequest& request, const Options& options) {
  if (options.legend.value_or(options.has("--compare") || options.has("--scalar")))
    Annotations{.legend = legend_of(*request.scene, {request.scene->units(), options.output_units})}.draw_over(
        image, request.camera);
  if (options.axes) draw_axes(image.view(), request.camera, std::max(static_cast<float>(request.size.y) / 720, 0.6F));
}

/// Returns the encoded image. It renders the image first, unless `image` already holds it.
std::string encoded_image(Renderer& renderer, const RenderRequest& request, const Options& options, Image& image,
                          std::ostream& messages) {
  const ImageFormat format = options.output_format;
  std::optional<ProgressPrinter> printer;
  if (request.settings.mode->is_traced) printer.emplace("tracing", messages).progress.begin_stage("Tracing", 1);
  Progress* progress = printer ? &printer->progress : nullptr;
  if (format == ImageFormat::Hdr) {
    LinearImage linear;
    renderer.render(request, linear, progress);
    return encode_hdr(linear);
  }
  if (image.size() != request.size) renderer.render(request, image, progress);
  annotate(image, request, options);
  return format == ImageFormat::Png ? encode_png(image.view()) : encode_jpeg(image.view());
}

RenderRequest completed_request(RenderRequest request, const Options& options, ThreadPool& pool,
                                std::ostream& messages) {
  const Mode& mode = *request.settings.mode;
  if (options.bake) check_writable(*options.bake);
  std::optional<ProgressPrinter> printer;
  if (mode.is_global() && !mode.is_traced && !options.transfer)
    printer.emplace(mode.bake_storage != nullptr ? "baking" : "lighting", messages);
  Progress quiet;
  try {
    if (options.transfer) request.precomputed = mode.bake_storage->load(request, *options.transfer, pool, quiet);
    request = completed(request, pool, printer ? printer->progress : quiet);
    if (options.bake) mode.bake_storage->save(*request.precomputed, *options.bake, quiet);
    return request;
  } catch (const std::bad_alloc&) {
    throw FileError(request.scene->models.front().asset->name,
                    "there is not enough memory to prepare it for this mode");
  }
}

/// Returns the frames of a film. It shows the clip, unless a turntable is requested or there is no clip.
FrameSequence sequence_for(const RenderRequest& request, const Options& options) {
  constexpr double kSecondsPerTurn = 4;
  const Playback& playback = options.playback;
  const AnimationTime start = playback.start_time(*request.scene);
  if (options.turntable_frames == 0 && !start.clips.empty()) return sequence_of_clips(request, start.clips, playback);
  if (options.saves_clip) throw LimitExceeded("it has no clips");
  const int frames = options.turntable_frames > 0 ? options.turntable_frames
                                                  : static_cast<int>(std::ceil(kSecondsPerTurn * playback.frame_rate));
  return {request, frames, true, playback.plays ? start : AnimationTime{}, playback.speed / playback.frame_rate};
}

void write_sequence(Renderer& renderer, const FrameSequence& sequence, const Options& options, ThreadPool& pool,
                    std::ostream& messages) {
  const std::filesystem::path& output = *options.output;
  check_writable(output);
  std::optional<ProgressPrinter> printer;
  // A traced image prints its own progress.
  if (options.writes_movie() || (options.saves_clip && !sequence.request.settings.mode->is_traced))
    printer.emplace("drawing", messages).progress.begin_stage("Drawing", 1);
  Progress quiet;
  const std::unique_ptr<MovieWriter> movie =
      options.writes_movie()
          ? MovieWriter::start(options.output_format == ImageFormat::Gif ? MovieFormat::Gif : MovieFormat::Mp4,
                               sequence.request.size, options.playback.frame_rate, display_name(output), quiet)
          : nullptr;
  SequenceRequests requests(sequence, pool);
  for (int frame = 0; frame < sequence.frames; ++frame) {
    if (printer) printer->progress.report(static_cast<double>(frame) / sequence.frames);
    const RenderRequest request = requests.at(frame, quiet);
    Image image;
    if (movie) {
      renderer.render(request, image);
      annotate(image, request, options);
      movie->add(image.view());
    } else {
      const std::string name = numbered_name(utf8_of(output.stem()), frame + 1, sequence.frames > 9999 ? 5 : 4) +
                               utf8_of(output.extension());
      write_file(output.parent_path() / path_from_utf8(name),
                 encoded_image(renderer, request, options, image, messages));
    }
  }
  if (movie) write_file(output, movie->finish());
  if (movie && !movie->warning.empty()) messages << "durer: warning: " << movie->warning << '\n';
}

void export_model(RenderRequest shown, const Options& options, ThreadPool& pool, std::ostream& messages) {
  Progress progress;
  std::error_code ignored;
  if (options.amendments.reference &&
      std::filesystem::equivalent(*options.amendments.reference, *options.exported, ignored))
    throw FileError(display_name(*options.exported), "it is the reference of the comparison, so it is not overwritten");
  if (lacks_caps(*shown.scene, shown.cutaway)) shown.cutaway.caps = make_caps(*shown.scene, shown.cutaway, progress);
  const std::string losses = export_scene(*shown.scene, shown.cutaway,
                                          {*options.exported, shown.settings.up, options.output_units}, pool, progress)
                                 .losses;
  if (!losses.empty()) messages << "durer: warning: " << display_name(*options.exported) << ": " << losses << '\n';
}

void draw_and_write(const RenderRequest& request, const Options& options, double load_ms, ThreadPool& pool,
                    std::ostream& out, std::ostream& messages) {
  try {
    Renderer renderer(pool);
    Image image;
    if (options.benchmark_frames > 0) {
      BenchmarkResult result = time_orbit(renderer, request, options.benchmark_frames, options.playback, pool, image);
      result.load_ms = load_ms;
      result.threads = pool.size();
      result.size = request.size;
      print(out, benchmark_json(result));
    }
    if (!options.output) return;
    if (options.turntable_frames > 0 || options.saves_clip || options.writes_movie())
      return write_sequence(renderer, sequence_for(request, options), options, pool, messages);
    const std::string bytes = encoded_image(renderer, request, options, image, messages);
    if (renderer.shows_only_back_faces())
      messages << "durer: warning: all that is in view is single-sided and faces away; --cull=none shows both sides\n";
    if (options.output == "-") return print(out, bytes);
    write_file(*options.output, bytes);
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(options.output.value_or("the picture")),
                    "there is not enough memory for an image of " + std::to_string(request.size.x) + " by " +
                        std::to_string(request.size.y));
  }
}

}  // namespace

BenchmarkResult time_orbit(Renderer& renderer, const RenderRequest& start, int frames, const Playback& playback,
                           ThreadPool& pool, Image& image) {
  constexpr double kSecondsPerFrame = 1.0 / 60;
  BenchmarkResult result;
  Progress progress;
  SequenceRequests requests({start, frames, true, playback.plays ? playback.start_time(*start.scene) : AnimationTime{},
                             playback.speed * kSecondsPerFrame},
                            pool);
  renderer.render(requests.at(0, progress), image);
  for (int frame = 1; frame <= frames; ++frame) {
    const Stopwatch watch;
    renderer.render(requests.at(frame, progress), image);
    result.frame_ms.push_back(watch.elapsed_ms());
    result.stages += renderer.stats();
  }
  return result;
}

void run_headless(const Options& options, ThreadPool& pool, std::ostream& out, std::ostream& messages) {
  const Stopwatch since_start;
  Progress progress;
  const Document document{.files = options.files,
                          .sample = options.files.empty() ? options.sample : nullptr,
                          .variants = options.overrides.variant};
  const ModelCache cache(options.cache_folder.value_or(""));
  SceneState state(pool);
  state.cutaway = options.cutaway;
  state.overrides = options.overrides;
  Scene loaded = document.load(pool, progress, {options.cache_folder ? &cache : nullptr});
  loaded.assumed_units = options.units;
  for (const std::string& warning :
       state.open(options.amendments.applied_to(std::move(loaded), pool, progress), options.parts))
    messages << "durer: warning: " << warning << '\n';
  const std::string name = state.scene()->models.front().asset->name;
  try {
    if (options.playback.poses() || options.saves_clip || (options.writes_movie() && options.turntable_frames == 0)) {
      const AnimationTime animation_time = options.playback.start_time(*state.scene());
      if (animation_time.clips.empty() && options.playback.poses())
        messages << "durer: warning: " << name << ": it has no clips\n";
      state.pose(animation_time);
    }
    if (options.info) print(out, info_json(*state.scene()));
    if (!options.output && !options.exported && !options.bake && options.benchmark_frames == 0) return;
    if (options.spread > 0) {
      if (!can_explode(*state.scene()))
        messages << "durer: warning: " << name << ": it is one object, so it stays whole\n";
      state.adopt_explosion(exploded(*state.scene(), options.spread, progress), options.spread);
    }
    const Scene& scene = *state.scene();

    RenderSettings settings = options.settings;
    if (options.follows_file_axis()) settings.up = scene.up;
    if (options.has("--scalar") && state.request({}, settings, {}).scene->colouring.source == ScalarSource::None)
      messages << "durer: warning: " << name << ": it has no scalar named "
               << in_quotes(options.overrides.colour_by.name) << '\n';
    if (options.exported) export_model(state.request({}, settings, {}), options, pool, messages);
    if (!options.output && !options.bake && options.benchmark_frames == 0) return;
    const bool is_placed = options.camera.position || options.camera.file_camera;
    const std::optional<DBox> inlier_bounds =
        is_placed || options.playback.poses() ? std::nullopt : bounds_without_outliers(scene);
    if (const auto notice = splat_notice(scene, *settings.mode))
      messages << "durer: warning: " << name << ": " << *notice << '\n';
    if (inlier_bounds && scene.statistics().splats == 0)
      messages << "durer: warning: " << name << ": a few stray parts lie far away, outside the image\n";
    RenderRequest request = state.request({}, settings, options.resolution.value_or(kDefaultSize));
    if (options.environment) request.settings.hdr.map = load_environment(*options.environment, progress);
    request.camera = camera_for(with_file_camera(options.camera, scene), inlier_bounds.value_or(scene.bounds()),
                                settings.up, request.aspect());
    if (request.settings.mode->is_global())
      settle_room(scene, state.cutaway, request.camera.position, request.settings);
    request = completed_request(request, options, pool, messages);
    draw_and_write(request, options, since_start.elapsed_ms(), pool, out, messages);
  } catch (const PainterLimitExceeded& refusal) {
    throw FileError(name, refusal.what() + std::string("; use --visibility=zbuffer"));
  } catch (const LimitExceeded& refusal) {
    throw FileError(name, refusal.what());
  }
}

}  // namespace durer
