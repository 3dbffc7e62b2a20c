#include "app/cli/headless.h"

#include "app/cli/progress_printer.h"
#include "app/render/axes.h"
#include "app/render/preparation.h"
#include "app/render/room.h"
#include "app/sample.h"
#include "renderer/core/error.h"
#include "renderer/core/stopwatch.h"
#include "renderer/core/text.h"
#include "renderer/io/files.h"
#include "renderer/io/image_writer.h"
#include "renderer/io/load.h"
#include "renderer/io/warnings.h"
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
  if (info_of(shot.settings.mode).method == Method::Traced)
    printer.emplace("tracing", messages).progress.begin_stage("Tracing", 1);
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

std::shared_ptr<const Prepared> prepare_headless(const Shot& shot, const Options& options, ThreadPool& pool,
                                                 std::ostream& messages) {
  Progress quiet;
  try {
    if (options.transfer) return load_transfer(shot, *options.transfer, quiet);
    if (info_of(shot.settings.mode).method == Method::Traced) return prepare(shot, pool, quiet);
    if (options.bake) check_writable(*options.bake);
    ProgressPrinter printer(shot.settings.mode == Mode::Prt ? "baking" : "lighting", messages);
    std::shared_ptr<const Prepared> prepared = prepare(shot, pool, printer.progress);
    if (options.bake) save_transfer(*prepared, *options.bake, quiet);
    return prepared;
  } catch (const std::bad_alloc&) {
    throw FileError(shot.scene->instances.front().model->name, "there is not enough memory to light it in this mode");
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
  const auto scene = std::make_shared<Scene>(options.files.empty() ? sample_scene(pool, *options.sample)
                                                                   : load_scene(options.files, pool, progress));
  if (options.texture) *scene = with_texture(*scene, *options.texture, pool, progress);
  for (const std::string& warning : scene->warnings()) messages << "durer: warning: " << warning << '\n';
  if (options.info) print(out, info_json(*scene));
  if (!options.output && !options.bake && options.benchmark_frames == 0) return;

  Trimming trimming = options.trimming;
  for (const std::string& name : options.parts.apply(*scene, trimming))
    messages << "durer: warning: no object or material is named " << in_quotes(name) << '\n';
  *scene = trimmed_scene(*scene, trimming, progress);
  const bool is_global = info_of(options.settings.mode).method != Method::Local;
  if (options.settings.quality.simplified && !is_global) *scene = with_detail_levels(*scene, pool, progress);
  Shot shot{Stage(pool).dress(scene, options.staging, options.settings.up),
            {},
            options.settings,
            options.resolution.value_or(kDefaultSize)};
  shot.camera = camera_for(options.camera, scene->bounds(), options.settings.up, shot.aspect());
  if (options.environment) shot.settings.hdr.map = load_environment(*options.environment, progress);
  if (is_global) {
    settle_room(*scene, shot.camera.position, shot.settings);
    shot.prepared = prepare_headless(shot, options, pool, messages);
  }
  const double load_ms = since_start.elapsed_ms();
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
    if (options.output == "-") return print(out, bytes);
    write_file(*options.output, bytes);
  } catch (const PainterDeclines& refusal) {
    throw FileError(scene->instances.front().model->name, refusal.what() + std::string("; use --visibility=zbuffer"));
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(options.output.value_or("the picture")),
                    "there is not enough memory for a picture of " + std::to_string(shot.size.x) + " by " +
                        std::to_string(shot.size.y));
  }
}

}  // namespace durer
