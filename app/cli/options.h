// The command line.
#pragma once

#include <filesystem>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/camera_request.h"
#include "engine/playback.h"
#include "engine/samples.h"
#include "engine/settings.h"
#include "engine/stage.h"
#include "renderer/scene/parts.h"

namespace durer {

/// A wrong call: exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class PictureFormat { Png, Jpeg, Hdr, Gif, Mp4 };

struct Options {
  std::vector<std::filesystem::path> files;
  /// Shown where there are no files.
  const SampleInfo* sample = &all_samples().front();
  std::optional<std::filesystem::path> environment;
  std::optional<std::filesystem::path> transfer;
  std::optional<std::filesystem::path> texture;
  /// What to print instead of doing anything, for --help and --version.
  std::string text_to_print;

  std::optional<std::filesystem::path> output;  ///< "-" is standard output
  PictureFormat output_format = PictureFormat::Png;
  std::optional<std::filesystem::path> bake;
  bool info = false;
  int benchmark_frames = 0;
  int window_benchmark_ticks = 0;
  bool drags_section = false;
  int turntable_frames = 0;
  bool saves_clip = false;

  std::optional<ivec2> resolution;
  CameraRequest camera;
  /// For the window, these are the settings at rest.
  RenderSettings settings;
  Playback playback;
  Staging staging;
  Cutaway cutaway;
  PartNames parts;
  double spread = 0;  ///< of the exploded view
  bool axes = false;
  bool watch = false;
  std::optional<std::filesystem::path> picture_folder;
  std::optional<std::filesystem::path> cache_folder;
  int threads = 0;
  std::string simd = "auto";
  std::optional<float> ui_scale;
  /// The names of the flags that the call has.
  std::set<std::string, std::less<>> flags;

  [[nodiscard]] bool has(std::string_view flag) const { return flags.count(flag) > 0; }
  /// Whether a file's own up axis applies. It does not where a flag places the camera or the light, or names a bake.
  [[nodiscard]] bool follows_file_axis() const;
  [[nodiscard]] bool writes_movie() const {
    return output && (output_format == PictureFormat::Gif || output_format == PictureFormat::Mp4);
  }
  [[nodiscard]] bool is_headless() const { return output || bake || info || benchmark_frames > 0; }
};

/// `arguments` are UTF-8, without the program's name. Throws UsageError.
Options parse_command_line(std::vector<std::string> arguments);

}  // namespace durer
