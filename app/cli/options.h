// The command line.
#pragma once

#include <filesystem>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/core/settings.h"
#include "engine/scene/camera_request.h"
#include "engine/scene/document.h"
#include "engine/scene/playback.h"
#include "engine/scene/samples.h"
#include "engine/scene/scene_overrides.h"
#include "renderer/scene/parts.h"

namespace durer {

/// An invalid command line, which gives exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class ImageFormat { Png, Jpeg, Hdr, Gif, Mp4 };

struct Options {
  std::vector<std::filesystem::path> files;
  /// The sample that is shown if there are no files.
  const SampleInfo* sample = &all_samples().front();
  std::optional<std::filesystem::path> environment;
  std::optional<std::filesystem::path> transfer;
  Amendments amendments;
  /// See Scene::assumed_units and UnitFormat::shown.
  std::string units;
  std::string output_units;
  std::optional<bool> legend;
  /// For --help and --version, the text to print instead of doing anything else.
  std::string text_to_print;

  std::optional<std::filesystem::path> output;  ///< The name "-" means standard output.
  ImageFormat output_format = ImageFormat::Png;
  std::optional<std::filesystem::path> bake;
  std::optional<std::filesystem::path> exported;
  bool info = false;
  int benchmark_frames = 0;
  int window_benchmark_ticks = 0;
  bool drags_section = false;
  std::optional<std::filesystem::path> moving_frame;
  int turntable_frames = 0;
  bool saves_clip = false;

  std::optional<ivec2> resolution;
  CameraRequest camera;
  /// In the window, these are the settings of the still image.
  RenderSettings settings;
  Playback playback;
  SceneOverrides overrides;
  Cutaway cutaway;
  PartNames parts;
  double spread = 0;  ///< The spread of the exploded view.
  bool axes = false;
  bool watch = false;
  std::optional<std::filesystem::path> image_folder;
  std::optional<std::filesystem::path> cache_folder;
  int threads = 0;
  std::string simd = "auto";
  std::optional<float> ui_scale;
  std::optional<std::filesystem::path> controls_file;
  /// The names of the flags that were given.
  std::set<std::string, std::less<>> flags;

  [[nodiscard]] bool has(std::string_view flag) const { return flags.count(flag) > 0; }
  /// Returns true if a file's own up axis applies. It does not if a flag places the camera or a light, or names a bake.
  [[nodiscard]] bool follows_file_axis() const;
  [[nodiscard]] bool writes_movie() const {
    return output && (output_format == ImageFormat::Gif || output_format == ImageFormat::Mp4);
  }
  [[nodiscard]] bool is_headless() const { return output || exported || bake || info || benchmark_frames > 0; }
};

/// Parses UTF-8 arguments that exclude the program's name. Throws UsageError.
Options parse_command_line(std::vector<std::string> arguments);

}  // namespace durer
