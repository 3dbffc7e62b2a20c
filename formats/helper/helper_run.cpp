#include "formats/helper/helper_run.h"

#include <cstdlib>

#include "formats/files/limits.h"
#include "formats/files/little_endian.h"
#include "formats/files/replaced_file.h"
#include "formats/files/warnings.h"
#include "formats/gltf/gltf_reader.h"
#include "formats/helper/protocol.h"
#include "formats/mesh/plain_mesh.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"
#include "platform/child_process.h"
#include "renderer/core/stopwatch.h"

namespace durer {
namespace {

/// Finds a helper beside the program or, for the library, in the folder above its own or in that prefix's bin.
std::optional<std::filesystem::path> find_helper(const std::string& name) {
  const std::string file = name + platform::kProgramEnding;
  if (const char* chosen = std::getenv("DURER_HELPERS")) return std::filesystem::path(chosen) / file;
  const std::filesystem::path own = platform::own_folder();
  for (const char* step : {".", "..", "../bin", "../../bin"}) {
    std::error_code error;
    if (!own.empty() && std::filesystem::is_regular_file(own / step / file, error)) return own / step / file;
  }
  return platform::find_program(name);
}

/// The libraries support neither byte-order marks nor UTF-16.
std::string as_plain_bytes(std::string bytes) {
  return detect_encoding(std::string_view(bytes).substr(0, 1024)).mark_bytes == 0 ? std::move(bytes)
                                                                                  : as_utf8(std::move(bytes));
}

class HelperRun {
 public:
  HelperRun(const Helper& helper, const std::filesystem::path& path, FileSource& files, Warnings& warnings,
            const Progress& progress)
      : helper_(helper),
        path_(path),
        file_(display_name(path)),
        files_(files),
        warnings_(warnings),
        progress_(progress) {}

  std::string convert(std::string_view extension) {
    const std::optional<std::filesystem::path> program = find_helper(helper_.program);
    if (program) child_ = platform::ChildProcess::start(*program, {std::string(extension)}, {});
    if (!child_)
      throw FileError(file_, std::string("it is read by ") + helper_.library +
                                 ", which this build of Durer lacks; export it as glTF");
    for (std::string head(kMessageHeadBytes, '\0');;) {
      receive(head);
      const auto length = little_endian<uint64_t>(head, 1);
      const auto kind = static_cast<Message>(head.front());
      if (length > (kind == Message::Model ? UINT32_MAX : UINT16_MAX)) fail();
      std::string body(static_cast<size_t>(length), '\0');
      receive(body);
      switch (kind) {
        case Message::Model: return body;
        case Message::Refusal: throw FileError(file_, helper_.library + (" cannot read it: " + printable(trim(body))));
        case Message::Warning: warnings_.add("helper", file_, 0, printable(body), kFilesListed); break;
        case Message::Request: answer(body); break;
        default: fail();
      }
    }
  }

 private:
  [[noreturn]] void fail() const {
    throw FileError(file_,
                    helper_.library + std::string(" crashed on it, or ran out of memory; try exporting it as glTF"));
  }

  void poll() const {
    progress_.throw_if_cancelled();
    if (since_start_.elapsed_ms() > 1000 * seconds_allowed_)
      throw FileError(file_,
                      helper_.library + (" had not read it after " + std::to_string(std::lround(seconds_allowed_)) +
                                         " seconds, and was stopped"));
  }

  void receive(std::string& bytes) {
    if (!child_->read(bytes.data(), bytes.size(), [this] { poll(); })) fail();
  }

  void answer(const std::string& name) {
    const std::optional<std::filesystem::path> found = name.empty() ? path_ : files_.find(name, path_);
    const std::string bytes = found ? as_plain_bytes(all_bytes(*files_.open(*found))) : "";
    if (name.empty())
      seconds_allowed_ = kHelperSeconds + kHelperSecondsPerMegabyte * static_cast<double>(bytes.size()) / 1e6;
    if (!child_->write(head_of_message(found ? Message::File : Message::NoFile, bytes.size()), [this] { poll(); }) ||
        !child_->write(bytes, [this] { poll(); }))
      fail();
  }

  const Helper& helper_;
  const std::filesystem::path& path_;
  std::string file_;
  FileSource& files_;
  Warnings& warnings_;
  const Progress& progress_;
  Stopwatch since_start_;
  double seconds_allowed_ = kHelperSeconds;
  std::unique_ptr<platform::ChildProcess> child_;
};

}  // namespace

bool is_installed(const Helper& helper) {
  const std::optional<std::filesystem::path> program = find_helper(helper.program);
  std::error_code error;
  return program && std::filesystem::exists(*program, error);
}

Asset read_with_helper(const Helper& helper, std::string_view extension, const std::filesystem::path& path,
                       FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, display_name(path));
  // A failed download is diagnosed here, because the library's message would be less clear.
  if (const auto failure = describe_failed_download(first_bytes(*stream, 1024)))
    throw WrongFormat(display_name(path), "it is " + *failure);
  progress.begin_stage("Converting", 0.2F);
  Warnings warnings;
  ReplacedFile converted(files, path, HelperRun(helper, path, files, warnings, progress).convert(extension));
  Asset asset = read_converted_gltf(path, converted, pool, progress);
  const std::vector<std::string> own = warnings.messages();
  asset.warnings.insert(asset.warnings.begin(), own.begin(), own.end());
  return asset;
}

}  // namespace durer
