#include "app/cli/headless.h"

#include "app/cli/progress_printer.h"
#include "engine/assembly.h"
#include "engine/axes.h"
#include "engine/bake_files.h"
#include "engine/document.h"
#include "engine/room.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "formats/load.h"
#include "renderer/core/error.h"
#include "renderer/core/stopwatch.h"
#include "renderer/core/text.h"
#include "renderer/painter/depth_sort.h"

namespace durer {
namespace {

constexpr ivec2 kDefaultSize{1280, 720};

void print(std::ostream& out, std::string_view bytes) {
  if (!out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush())
    throw FileError("standard output", "it cannot be written");
}

/// Draws the picture first, unless `picture` already holds it.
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
  if (options.axes) draw_axes(picture.view(), shot.camera, std::max(static_cast<float>(shot.size.y) / 720, 0.6F));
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

void write_turntable(Renderer& renderer, const Shot& shot, const Options& options, std::ostream& messages) {
  for (int frame = 0; frame < options.turntable_frames; ++frame) {
    const std::string name =
        numbered_name(utf8_of(options.output->stem()), frame + 1, 4) + utf8_of(options.output->extension());
    Image picture;
    write_file(
        options.output->parent_path() / path_from_utf8(name),
        encoded_picture(renderer, turned_shot(shot, frame, options.turntable_frames), options, picture, messages));
  }
}

void draw_and_write(const Shot& shot, const Options& options, double load_ms, ThreadPool& pool, std::ostream& out,
                    std::ostream& messages) {
  try {
    Renderer renderer(pool);
    Image picture;
    if (options.benchmark_frames > 0) {
      BenchmarkResult result = time_orbit(renderer, shot, options.benchmark_frames, picture);
      result.load_ms = load_ms;
      result.threads = pool.size();
      result.size = shot.size;
      print(out, benchmark_json(result));
    }
    if (!options.output) return;
    if (options.turntable_frames > 0) return write_turntable(renderer, shot, options, messages);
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

BenchmarkResult time_orbit(Renderer& renderer, const Shot& start, int frames, Image& picture) {
  BenchmarkResult result;
  renderer.render(start, picture);
  for (int frame = 1; frame <= frames; ++frame) {
    const Shot shot = turned_shot(start, frame, frames);
    const Stopwatch watch;
    renderer.render(shot, picture);
    result.frame_ms.push_back(watch.elapsed_ms());
    result.stages += renderer.stats();
  }
  return result;
}

void run_headless(const Options& options, ThreadPool& pool, std::ostream& out, std::ostream& messages) {
  const Stopwatch since_start;
  Progress progress;
  const Document document{options.files, options.files.empty() ? options.sample : nullptr, options.texture};
  Assembly assembly(pool);
  assembly.cutaway = options.cutaway;
  assembly.staging = options.staging;
  for (const std::string& warning : assembly.open(document.load(pool, progress), options.parts))
    messages << "durer: warning: " << warning << '\n';
  const Scene& scene = *assembly.scene();
  if (options.info) print(out, info_json(scene));
  if (!options.output && !options.bake && options.benchmark_frames == 0) return;

  Shot shot = assembly.shot({}, options.settings, options.resolution.value_or(kDefaultSize));
  if (options.environment) shot.settings.hdr.map = load_environment(*options.environment, progress);
  try {
    shot.camera =
        camera_for(with_file_camera(options.camera, scene), scene.bounds(), options.settings.up, shot.aspect());
    if (shot.settings.mode->is_global()) settle_room(scene, assembly.cutaway, shot.camera.position, shot.settings);
    shot = prepared_shot(shot, options, pool, messages);
    draw_and_write(shot, options, since_start.elapsed_ms(), pool, out, messages);
  } catch (const PainterDeclines& refusal) {
    throw FileError(scene.models.front().asset->name, refusal.what() + std::string("; use --visibility=zbuffer"));
  } catch (const Declined& refusal) {
    throw FileError(scene.models.front().asset->name, refusal.what());
  }
}

}  // namespace durer
