#include "app/cli/options.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <iomanip>
#include <sstream>

#include "app/cli/flags.h"
#include "engine/modes/table.h"
#include "formats/load.h"
#include "renderer/core/simd.h"
#include "renderer/core/text.h"
#include "renderer/environment/outdoors.h"

namespace durer {
namespace {

void check_combination(const Options& options) {
  if (options.camera.position && options.camera.position == options.camera.focal_point) {
    throw UsageError("--camera-position and --camera-focal-point are the same point");
  }
  if (options.camera.position && options.camera.side)
    throw UsageError("--view and --camera-position both place the eye");
  if (options.camera.direction && (options.camera.position || options.camera.side || options.camera.file_camera))
    throw UsageError("--camera-direction cannot be combined with --camera-position, --camera-index or --view");
  if (options.camera.file_camera && options.camera.side)
    throw UsageError("--view and --camera-index both place the eye");
  if (options.settings.painter && (options.settings.edges || options.settings.mode->is_wireframe)) {
    throw UsageError("--visibility=painter orders faces only; wireframes and --edges need the z-buffer");
  }
  if (options.settings.painter && options.settings.mode->is_global())
    throw UsageError("--visibility=painter is for the rasterised modes, not the global ones");
  if (options.bake && options.transfer)
    throw UsageError("--bake makes a file and --transfer uses one; give one of them");
  if ((options.bake || options.transfer) && options.settings.mode->bake_storage == nullptr)
    throw UsageError("--bake and --transfer are for --mode=prt");
  if (options.settings.hdr.is_backdrop && !options.environment)
    throw UsageError("--backdrop needs --environment=FILE.hdr");
  if (options.turntable_frames > 0 && (!options.output || options.output == "-" || options.benchmark_frames > 0))
    throw UsageError("--turntable needs --output=FILE to number, and no --benchmark");
  if (options.saves_clip && (!options.output || options.output == "-" || options.turntable_frames > 0))
    throw UsageError("--save-clip needs --output=FILE to number, and no --turntable");
  if ((options.saves_clip || options.writes_movie()) && options.benchmark_frames > 0)
    throw UsageError("--benchmark saves one image, and cannot write a video");
  if (options.settings.transparent && options.output && options.output_format == ImageFormat::Mp4)
    throw UsageError("--no-background needs .png or .gif: MP4 has no transparency");
  if (options.output && options.output_format == ImageFormat::Gif && options.playback.frame_rate > 50)
    throw UsageError("a GIF can have a --frame-rate of at most 50");
  if (options.watch && options.is_headless()) throw UsageError("--watch needs the window");
  const int printers =
      (options.info ? 1 : 0) + (options.benchmark_frames > 0 ? 1 : 0) + (options.output == "-" ? 1 : 0);
  if (options.window_benchmark_ticks > 0 && options.is_headless())
    throw UsageError("--window-benchmark needs the window");
  if (options.moving_frame && options.window_benchmark_ticks == 0)
    throw UsageError("--save-moving-frame needs --window-benchmark");
  if (options.drags_section && (options.window_benchmark_ticks == 0 || !options.cutaway.section))
    throw UsageError("--drag-section needs --window-benchmark and --section");
  if (printers > 1) throw UsageError("only one of --info, --benchmark and --output=- can use standard output");
  if (options.settings.transparent && options.output && options.output_format == ImageFormat::Jpeg) {
    throw UsageError("--no-background needs a .png image: JPEG has no transparency");
  }
}

/// Returns a line for each format, with its name, extensions, media type and description in columns.
std::string readers_text() {
  std::ostringstream text;
  for (const Format& format : all_formats()) {
    if (!format.is_available()) continue;
    std::string extensions;
    for (const std::string_view extension : split(format.extensions, ' '))
      extensions.append(".").append(extension).append(" ");
    text << std::left << std::setw(12) << format.name << std::setw(16) << extensions << std::setw(28)
         << split(format.media_types, ' ').front() << format.description << '\n';
  }
  return text.str();
}

}  // namespace

bool Options::follows_file_axis() const {
  const bool has_built_in_sky = environment && find_outdoor_sky(utf8_of(*environment)) != nullptr;
  return std::none_of(flags.begin(), flags.end(), [&](const std::string& flag) {
    if (has_built_in_sky && flag.starts_with("--environment")) return false;
    const auto starts = {"--up",
                         "--camera-index",
                         "--camera-position",
                         "--camera-focal-point",
                         "--camera-view",
                         "--camera-orthographic",
                         "--view",
                         "--light",
                         "--point-light",
                         "--no-lights",
                         "--environment",
                         "--bake",
                         "--transfer"};
    return std::any_of(starts.begin(), starts.end(), [&](const char* start) { return flag.starts_with(start); });
  });
}

Options parse_command_line(std::vector<std::string> arguments) {
  CLI::App parser("A 3D viewer that needs no graphics card. With no FILE it shows a built-in sample.", "durer");
  parser.allow_windows_style_options(false);
  parser.get_formatter()->column_width(34);
  parser.get_formatter()->label("Positionals", "Arguments");
  parser.footer(
      "Exit status: 0 done, 1 a file could not be read or written, 2 a wrong call.\nIn the window, H lists the "
      "controls.");
  std::vector<std::string> files;
  parser.add_option("FILE", files, format_names() + " files")->type_name("");
  const CLI::Option* version =
      parser.add_flag("--version")->description("Print the version and the instruction sets that this machine can use");

  const CLI::Option* readers =
      parser.add_flag("--list-readers")->description("Print the formats that this build opens");
  const std::vector<Flag> flags = all_flags();
  std::vector<const CLI::Option*> given;
  for (const Flag& flag : flags) {
    CLI::Option* option =
        flag.value.empty() ? parser.add_flag(flag.name) : parser.add_option(flag.name)->type_name(flag.value);
    given.push_back(option->description(flag.help)->group(flag.group)->take_all());
  }

  Options options;
  try {
    std::reverse(arguments.begin(), arguments.end());
    parser.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    options.text_to_print = parser.help();
    return options;
  } catch (const CLI::ParseError& error) {
    throw UsageError(printable(error.what()));
  }
  if (version->count() > 0)
    options.text_to_print = "durer " DURER_VERSION "\nSIMD: " + join(simd_targets(), ", ") + "\n";

  if (readers->count() > 0) options.text_to_print = readers_text();
  options.settings = settings_of(Preset::Best);
  for (size_t i = 0; i < flags.size(); ++i) {
    for (const std::string& text : given[i]->results()) {
      options.flags.insert(flags[i].name);
      try {
        flags[i].apply(options, text);
      } catch (const UsageError& error) {
        throw UsageError(flags[i].name + "=" + printable(text) + ": " + error.what());
      }
    }
  }
  for (const std::string& file : files) options.files.push_back(path_from_utf8(file));
  if (auto named = take_environment_file(options.files)) options.environment = std::move(named);
  check_combination(options);
  return options;
}

}  // namespace durer
