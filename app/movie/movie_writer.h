// Turns frames into the bytes of one file.
#pragma once

#include <memory>
#include <string>

#include "renderer/core/image.h"
#include "renderer/core/progress.h"

namespace durer {

enum class MovieFormat { Gif, Mp4 };

/// Returns true if ffmpeg is installed.
bool can_write_mp4();

/// All of these throw FileError or Cancelled.
class MovieWriter {
 public:
  /// Starts a movie. `file` is used only in messages.
  static std::unique_ptr<MovieWriter> start(MovieFormat format, ivec2 size, double frame_rate, const std::string& file,
                                            const Progress& progress);
  virtual ~MovieWriter() = default;

  virtual void add(View<const Rgba> frame) = 0;
  virtual std::string finish() = 0;

  /// This is not empty if the movie is written in a form that some players cannot show.
  std::string warning;
};

}  // namespace durer
