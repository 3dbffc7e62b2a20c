#include "formats/cache/provenance.h"

#include <algorithm>

#include "renderer/core/error.h"
#include "renderer/core/hash.h"

namespace durer {

FileStamp FileStamp::of(const std::filesystem::path& path) {
  constexpr uint64_t kPieces = 16;
  constexpr uint64_t kPieceBytes = 4096;
  std::error_code error;
  FileStamp stamp{std::filesystem::absolute(path, error)};
  try {
    const std::unique_ptr<std::istream> stream = open_regular_file(path);
    stamp.size = size_of(*stream);
    stamp.time = static_cast<int64_t>(std::filesystem::last_write_time(path, error).time_since_epoch().count());
    std::string piece(static_cast<size_t>(std::min(kPieceBytes, stamp.size)), '\0');
    for (uint64_t i = 0; i < kPieces; ++i) {
      stream->seekg(static_cast<std::streamoff>((stamp.size - piece.size()) * i / (kPieces - 1)));
      stream->read(piece.data(), static_cast<std::streamsize>(piece.size()));
      stamp.sample = hash_with(stamp.sample, piece);
    }
  } catch (const FileError&) {
    return {stamp.path};
  }
  return stamp;
}

bool Provenance::still_holds(FileSource& files) const {
  return program == DURER_VERSION &&
         std::all_of(stamps.begin(), stamps.end(),
                     [](const FileStamp& stamp) { return stamp == FileStamp::of(stamp.path); }) &&
         std::all_of(lookups.begin(), lookups.end(), [&](const FileLookup& lookup) {
           return files.find(lookup.written, lookup.named_in) == lookup.found;
         });
}

RecordingFiles::RecordingFiles(FileSource& files) : files_(files) {
  preview = files.preview;
  variants = files.variants;
  if (!sources().empty()) provenance.stamps.push_back(FileStamp::of(sources().back()));
}

std::optional<std::filesystem::path> RecordingFiles::find(std::string_view written,
                                                          const std::filesystem::path& named_in) {
  std::optional<std::filesystem::path> found = files_.find(written, named_in);
  provenance.lookups.push_back({std::string(written), named_in, found});
  if (found && stamped_.insert(*found).second) provenance.stamps.push_back(FileStamp::of(*found));
  return found;
}

}  // namespace durer
