#include "app/movie/movie_writer.h"

#include <random>

#include "formats/files/files.h"
#include "formats/image/gif_writer.h"
#include "platform/child_process.h"
#include "renderer/core/error.h"
#include "renderer/core/hash.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

class GifMovie final : public MovieWriter {
 public:
  GifMovie(ivec2 size, double frame_rate) : writer_(size, frame_rate) {}

  void add(View<const Rgba> frame) override { writer_.add(frame); }
  std::string finish() override { return std::move(writer_).finish(); }

 private:
  GifWriter writer_;
};

/// A new private folder, which is removed with all its contents.
class ScratchFolder {
 public:
  explicit ScratchFolder(const std::string& file) {
    std::error_code error;
    path = std::filesystem::temp_directory_path(error) / ("durer-" + std::to_string(std::random_device()()));
    if (error || !std::filesystem::create_directory(path, error))
      throw FileError(file, "it cannot be written: there is no folder for temporary files");
    std::filesystem::permissions(path, std::filesystem::perms::owner_all, error);
  }
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::filesystem::path path;
};

/// Hardware encoders are not considered, because ffmpeg lists them whether or not the machine has the hardware.
std::optional<std::string> find_h264_encoder(const std::filesystem::path& ffmpeg,
                                             const platform::ChildProcess::Poll& poll) {
  const auto listing = platform::ChildProcess::start(ffmpeg, {"-hide_banner", "-encoders"}, {});
  const std::string encoders = listing ? listing->read_to_end(poll) : "";
  for (const std::string name : {"libx264", "libopenh264", "h264_videotoolbox", "h264_mf"}) {
    if (encoders.find(' ' + name + ' ') != std::string::npos) return name;
  }
  return std::nullopt;
}

/// ffmpeg never sees the user's name for the file, which it might take for an option or an address.
class Mp4Movie final : public MovieWriter {
 public:
  Mp4Movie(ivec2 size, double frame_rate, const std::string& file, const Progress& progress)
      : file_(file), poll_([&progress] { progress.throw_if_cancelled(); }), folder_(file) {
    const std::optional<std::filesystem::path> program = platform::find_program("ffmpeg");
    if (!program) throw FileError(file, "MP4 is written by ffmpeg, which is not installed; a .gif needs nothing");
    const std::optional<std::string> h264 = find_h264_encoder(*program, poll_);
    if (!h264) warning = "ffmpeg has no H.264 encoder, so the video is MPEG-4 Part 2, which web browsers do not play";
    // Players need 4:2:0 with even dimensions, and each interprets the colours of an untagged file differently.
    size += size % 2;
    std::vector<std::string> arguments;
    const auto add = [&](const std::string& words) {
      for (const std::string_view word : split(words, ' ')) arguments.emplace_back(word);
    };
    add("-loglevel error -f rawvideo -pixel_format rgba -video_size " + std::to_string(size.x) + "x" +
        std::to_string(size.y));
    add("-framerate " + std::to_string(std::lround(frame_rate * 1000)) + "/1000 -i pipe:0");
    add("-vf scale=out_color_matrix=bt709:out_range=tv,setparams=color_primaries=bt709:color_trc=iec61966-2-1");
    add("-c:v " + h264.value_or("mpeg4") + (h264 == "libx264" ? " -crf 18" : " -b:v 20M"));
    add("-pix_fmt yuv420p -color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1");
    add("-movflags +faststart+write_colr");
    arguments.push_back("file:" + utf8_of(folder_.path / "film.mp4"));
    ffmpeg_ = platform::ChildProcess::start(*program, arguments, folder_.path / "log");
    if (!ffmpeg_) throw FileError(file, "ffmpeg could not be started");
  }

  void add(View<const Rgba> frame) override {
    // An odd size is made even by repeating the last column or row.
    std::vector<Rgba> row(static_cast<size_t>(frame.width + frame.width % 2));
    for (int y = 0; y < frame.height + frame.height % 2; ++y) {
      const Rgba* source = frame.row(std::min(y, frame.height - 1));
      std::copy_n(source, frame.width, row.begin());
      row.back() = source[frame.width - 1];
      if (ffmpeg_->write(bytes_of(row.data(), row.size()), poll_)) continue;
      ffmpeg_->finish(poll_);
      fail();
    }
  }

  std::string finish() override {
    if (!ffmpeg_->finish(poll_)) fail();
    return read_whole_file(folder_.path / "film.mp4");
  }

 private:
  [[noreturn]] void fail() const {
    const std::string log = read_whole_file(folder_.path / "log");
    throw FileError(file_, "ffmpeg failed: " + printable(trim(log.substr(0, log.find('\n')))));
  }

  std::string file_;
  platform::ChildProcess::Poll poll_;
  ScratchFolder folder_;
  std::unique_ptr<platform::ChildProcess> ffmpeg_;
};

}  // namespace

bool can_write_mp4() { return platform::find_program("ffmpeg").has_value(); }

std::unique_ptr<MovieWriter> MovieWriter::start(MovieFormat format, ivec2 size, double frame_rate,
                                                const std::string& file, const Progress& progress) {
  if (format == MovieFormat::Gif) return std::make_unique<GifMovie>(size, frame_rate);
  return std::make_unique<Mp4Movie>(size, frame_rate, file, progress);
}

}  // namespace durer
