#include "app/cli/headless.h"

#include "app/cli/progress_printer.h"
#include "app/movie/movie_writer.h"
#include "engine/lights/room.h"
#include "engine/modes/prt/bake_files.h"
#include "engine/passes/axes.h"
#include "engine/scene/document.h"
#include "engine/scene/scene_state.h"
#include "formats/cache/model_cache.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "formats/load.h"
#include "renderer/core/error.h"
#include "renderer/core/stopwatch.h"
#include "renderer/core/text.h"
#include "renderer/painter/depth_sort.h"
#include "renderer/query/outliers.h"
#include "renderer/scene/explode.h"

namespace durer {
namespace {

constexpr ivec2 kDefaultSize{1280, 720};

void print(std::ostream& out, std::string_view bytes) {
  if (!out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush())
    throw FileError("standard output", "it cannot be written");
}

void add_axes(Image& picture, const Shot& shot, const Options& options) {
  if (options.axes) draw_axes(picture.view(), shot.camera, std::max(static_cast<float>(shot.size.y) / 720, 0.6F));
}

/// Returns the encoded image. It renders the image first, unless `image` already holds it.
std::string encoded_picture(Renderer& renderer, const Shot& shot, const Options& options, Image& picture,
                            std::ostream& messages) {
  const PictureFormat format = options.output_format;
  std::optional<ProgressPrinter> printer;
  if (shot.settings.mode->is_traced) printer.emplace("tracing", messages).progress.begin_stage("Tracing", 1);
  Progress* progress = printer ? &printer->progress : nullptr;
  if (format == PictureFormat::Hdr) {
    LinearImage linear;
    renderer.render(shot, linear, progress);
    return encode_hdr(linear);
  }
  if (picture.size() != shot.size) renderer.render(shot, picture, progress);
  add_axes(picture, shot, options);
  return format == PictureFormat::Png ? encode_png(picture.view()) : encode_jpeg(picture.view());
}

Shot prepared_shot(Shot shot, const Options& options, ThreadPool& pool, std::ostream& messages) {
  const Mode& mode = *shot.settings.mode;
  if (options.bake) check_writable(*options.bake);
  std::optional<ProgressPrinter> printer;
  if (mode.is_global() && !mode.is_traced && !options.transfer)
    printer.emplace(mode.bakes ? "baking" : "lighting", messages);
  Progress quiet;
  try {
    if (options.transfer) shot.prepared = load_transfer(shot, *options.transfer, pool, quiet);
    shot = completed(shot, pool, printer ? printer->progress : quiet);
    if (options.bake) save_transfer(*shot.prepared, *options.bake, quiet);
    return shot;
  } catch (const std::bad_alloc&) {
    throw FileError(shot.scene->models.front().asset->name, "there is not enough memory to prepare it for this mode");
  }
}

/// Returns the frames of a film. It shows the clip, unless a turntable is requested or there is no clip.
Take take_for(const Shot& shot, const Options& options) {
  constexpr double kSecondsPerTurn = 4;
  const Playback& playback = options.playback;
  const Moment start = playback.first_moment(*shot.scene);
  if (options.turntable_frames == 0 && !start.clips.empty()) return take_of_clips(shot, start.clips, playback);
  if (options.saves_clip) throw Declined("it has no clips");
  const int frames = options.turntable_frames > 0 ? options.turntable_frames
                                                  : static_cast<int>(std::ceil(kSecondsPerTurn * playback.frame_rate));
  return {shot, frames, true, playback.plays ? start : Moment{}, playback.speed / playback.frame_rate};
}

void write_take(Renderer& renderer, const Take& take, const Options& options, ThreadPool& pool,
                std::ostream& messages) {
  const std::filesystem::path& output = *options.output;
  check_writable(output);
  std::optional<ProgressPrinter> printer;
  // A traced image prints its own progress.
  if (options.writes_movie() || (options.saves_clip && !take.shot.settings.mode->is_traced))
    printer.emplace("drawing", messages).progress.begin_stage("Drawing", 1);
  Progress quiet;
  const std::unique_ptr<MovieWriter> movie =
      options.writes_movie()
          ? MovieWriter::start(options.output_format == PictureFormat::Gif ? MovieFormat::Gif : MovieFormat::Mp4,
                               take.shot.size, options.playback.frame_rate, display_name(output), quiet)
          : nullptr;
  TakeShots shots(take, pool);
  for (int frame = 0; frame < take.frames; ++frame) {
    if (printer) printer->progress.report(static_cast<double>(frame) / take.frames);
    const Shot shot = shots.at(frame, quiet);
    Image picture;
    if (movie) {
      renderer.render(shot, picture);
      add_axes(picture, shot, options);
      movie->add(picture.view());
    } else {
      const std::string name =
          numbered_name(utf8_of(output.stem()), frame + 1, take.frames > 9999 ? 5 : 4) + utf8_of(output.extension());
      write_file(output.parent_path() / path_from_utf8(name),
                 encoded_picture(renderer, shot, options, picture, messages));
    }
  }
  if (movie) write_file(output, movie->finish());
}

void draw_and_write(const Shot& shot, const Options& options, double load_ms, ThreadPool& pool, std::ostream& out,
                    std::ostream& messages) {
  try {
    Renderer renderer(pool);
    Image picture;
    if (options.benchmark_frames > 0) {
      BenchmarkResult result = time_orbit(renderer, shot, options.benchmark_frames, options.playback, pool, picture);
      result.load_ms = load_ms;
      result.threads = pool.size();
      result.size = shot.size;
      print(out, benchmark_json(result));
    }
    if (!options.output) return;
    if (options.turntable_frames > 0 || options.saves_clip || options.writes_movie())
      return write_take(renderer, take_for(shot, options), options, pool, messages);
    const std::string bytes = encoded_picture(renderer, shot, options, picture, messages);
    if (renderer.shows_only_back_faces())
      messages << "durer: warning: all that is in view is single-sided and faces away; --cull=none shows both sides\n";
    if (options.output == "-") return print(out, bytes);
    write_file(*options.output, bytes);
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(options.output.value_or("the picture")),
                    "there is not enough memory for a picture of " + std::to_string(shot.size.x) + " by " +
                        std::to_string(shot.size.y));
  }
}

}  // namespace

BenchmarkResult time_orbit(Renderer& renderer, const Shot& start, int frames, const Playback& playback,
                           ThreadPool& pool, Image& picture) {
  constexpr double kSecondsPerFrame = 1.0 / 60;
  BenchmarkResult result;
  Progress progress;
  TakeShots shots({start, frames, true, playback.plays ? playback.first_moment(*start.scene) : Moment{},
                   playback.speed * kSecondsPerFrame},
                  pool);
  renderer.render(shots.at(0, progress), picture);
  for (int frame = 1; frame <= frames; ++frame) {
    const Stopwatch watch;
    renderer.render(shots.at(frame, progress), picture);
    result.frame_ms.push_back(watch.elapsed_ms());
    result.stages += renderer.stats();
  }
  return result;
}

void run_headless(const Options& options, ThreadPool& pool, std::ostream& out, std::ostream& messages) {
  const Stopwatch since_start;
  Progress progress;
  const Document document{options.files, options.files.empty() ? options.sample : nullptr, options.texture};
  const ModelCache cache(options.cache_folder.value_or(""));
  Assembly assembly(pool);
  assembly.cutaway = options.cutaway;
  assembly.staging = options.staging;
  for (const std::string& warning :
       assembly.open(document.load(pool, progress, {options.cache_folder ? &cache : nullptr}), options.parts))
    messages << "durer: warning: " << warning << '\n';
  const std::string name = assembly.scene()->models.front().asset->name;
  try {
    if (options.playback.poses() || options.saves_clip || (options.writes_movie() && options.turntable_frames == 0)) {
      const Moment moment = options.playback.first_moment(*assembly.scene());
      if (moment.clips.empty() && options.playback.poses())
        messages << "durer: warning: " << name << ": it has no clips\n";
      assembly.pose(moment);
    }
    if (options.info) print(out, info_json(*assembly.scene()));
    if (!options.output && !options.bake && options.benchmark_frames == 0) return;
    if (options.spread > 0) {
      if (!can_explode(*assembly.scene()))
        messages << "durer: warning: " << name << ": it is one object, so it stays whole\n";
      assembly.adopt_explosion(exploded(*assembly.scene(), options.spread, progress), options.spread);
    }
    const Scene& scene = *assembly.scene();

    RenderSettings settings = options.settings;
    if (options.follows_file_axis()) settings.up = scene.up;
    const bool is_placed = options.camera.position || options.camera.file_camera;
    const std::optional<DBox> bulk = is_placed || options.playback.poses() ? std::nullopt : bulk_of(scene);
    if (bulk) messages << "durer: warning: " << name << ": a few stray parts lie far away, outside the picture\n";
    Shot shot = assembly.shot({}, settings, options.resolution.value_or(kDefaultSize));
    if (options.environment) shot.settings.hdr.map = load_environment(*options.environment, progress);
    shot.camera =
        camera_for(with_file_camera(options.camera, scene), bulk.value_or(scene.bounds()), settings.up, shot.aspect());
    if (shot.settings.mode->is_global()) settle_room(scene, assembly.cutaway, shot.camera.position, shot.settings);
    shot = prepared_shot(shot, options, pool, messages);
    draw_and_write(shot, options, since_start.elapsed_ms(), pool, out, messages);
  } catch (const PainterDeclines& refusal) {
    throw FileError(name, refusal.what() + std::string("; use --visibility=zbuffer"));
  } catch (const Declined& refusal) {
    throw FileError(name, refusal.what());
  }
}

}  // namespace durer
