#include "formats/las/laz_points.h"

#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/files/names.h"
#include "renderer/core/text.h"

#ifdef DURER_HAVE_LAZ
#include <laszip/laszip_api.h>

namespace durer {
namespace {

/// LASzip allocates by the header's counts before it checks them.
void check_laz_records(std::istream& stream, const std::string& file) {
  constexpr uint64_t kRecordHeaderBytes = 54;
  const std::string start = first_bytes(stream, 104);

  const uint64_t size = size_of(stream);
  const auto word_at = [&](uint64_t offset) {
    uint64_t word = 0;
    if (offset < size)
      stream.seekg(static_cast<std::streamoff>(offset)).read(reinterpret_cast<char*>(&word), sizeof word);
    stream.clear();
    return word;
  };
  const uint64_t points = little_endian<uint32_t>(start, 96);
  const int minor = little_endian<uint8_t>(start, 25);
  uint64_t end = little_endian<uint16_t>(start, 94);
  const bool has_whole_header = end >= (minor >= 5 ? 393 : minor == 4 ? 375 : minor == 3 ? 235 : 227);
  for (auto left = little_endian<uint32_t>(start, 100); left > 0 && end <= points; --left)
    end += kRecordHeaderBytes + (word_at(end + 20) & 0xFFFF);
  if (!has_whole_header || end > points)
    throw FileError(file, "its LAZ header is damaged (its parts do not fit their sizes)");

  // The points start with the offset of the chunk table, which a writer that could not seek puts at the file's end.
  const uint64_t stated = word_at(points);
  const uint64_t table = word_at(stated == UINT64_MAX ? size - sizeof stated : points);
  if (word_at(table) >> 32 > size) throw FileError(file, "its table of chunks is damaged");
  stream.seekg(0);
}

class LazDecoder {
 public:
  explicit LazDecoder(const LazFile& file) : stream_(file.files.open(file.path)) {
    constexpr laszip_U32 kUsedLayers = laszip_DECOMPRESS_SELECTIVE_Z | laszip_DECOMPRESS_SELECTIVE_CLASSIFICATION |
                                       laszip_DECOMPRESS_SELECTIVE_FLAGS | laszip_DECOMPRESS_SELECTIVE_INTENSITY |
                                       laszip_DECOMPRESS_SELECTIVE_RGB;
    check_laz_records(*stream_, display_name(file.path));
    laszip_POINTER created = nullptr;
    if (laszip_create(&created) != 0) throw std::bad_alloc();

    laszip_BOOL is_compressed = 0;
    if (laszip_decompress_selective(created, kUsedLayers) != 0 ||
        laszip_open_reader_stream(created, *stream_, &is_compressed) != 0 ||
        laszip_get_point_pointer(created, &point_) != 0) {
      laszip_CHAR* cause = nullptr;
      laszip_get_error(created, &cause);
      throw FileError(display_name(file.path),
                      "its LAZ header is damaged (" + printable(cause != nullptr ? cause : "") + ")");
    }
    // After a failure the handle is abandoned, because LASzip crashes when it frees one that is half built.
    handle_.reset(created);
  }

  /// These two return false if the file is damaged or cut short.
  bool seek(uint64_t index) {
    return std::exchange(next_, index) == index ||
           laszip_seek_point(handle_.get(), static_cast<laszip_I64>(index)) == 0;
  }
  bool read(LasPoint& point) {
    ++next_;
    if (laszip_read_point(handle_.get()) != 0) return false;
    point = {{point_->X, point_->Y, point_->Z},
             point_->intensity,
             point_->extended_point_type != 0 ? point_->extended_classification
                                              : static_cast<uint8_t>(point_->classification),
             point_->withheld_flag != 0,
             {point_->rgb[0], point_->rgb[1], point_->rgb[2]}};
    return true;
  }

 private:
  struct Closer {
    void operator()(laszip_POINTER handle) const {
      laszip_close_reader(handle);
      laszip_destroy(handle);
    }
  };

  std::unique_ptr<std::istream> stream_;
  std::unique_ptr<void, Closer> handle_;
  laszip_point* point_ = nullptr;
  uint64_t next_ = 0;
};

/// Returns how many points one thread decodes at a time. A seek decodes from the start of a chunk, so this is a whole
/// number of chunks where their size is fixed, and many chunks where it varies, as in COPC.
uint64_t points_per_laz_task(const LazFile& file) {
  constexpr uint64_t kMinTaskPoints = 100'000;
  constexpr uint64_t kPointsOfVariedChunks = 500'000;
  constexpr size_t kSearchedBytes = 1 << 20;
  // These are measured from the user id of LASzip's record.
  constexpr size_t kCompressorOffset = 52;
  constexpr size_t kChunkSizeOffset = 64;
  constexpr uint16_t kUnchunked = 1;
  const std::string start = first_bytes(*file.files.open(file.path), kSearchedBytes);
  const size_t record = start.find("laszip encoded");
  if (record == std::string::npos) return kPointsOfVariedChunks;
  if (little_endian<uint16_t>(start, record + kCompressorOffset) == kUnchunked) return file.count;
  const uint64_t chunk = little_endian<uint32_t>(start, record + kChunkSizeOffset);
  return chunk == 0 || chunk == UINT32_MAX ? kPointsOfVariedChunks : divide_up(kMinTaskPoints, chunk) * chunk;
}

struct LazTask {
  std::vector<PointBlock> blocks;
  uint64_t count = 0;
};

}  // namespace

LasPoint first_laz_point(const LazFile& file) {
  LasPoint point;
  if (!LazDecoder(file).read(point))
    throw FileError(display_name(file.path), "its compressed points are damaged or cut short");
  return point;
}

uint64_t add_laz_points(const LazFile& file, const std::function<void(const LasPoint&, PointBlock&)>& add,
                        PointCloud& cloud, ThreadPool& pool, Progress& progress) {
  constexpr size_t kTasksPerThread = 4;
  const uint64_t per_task = points_per_laz_task(file);
  std::vector<std::unique_ptr<LazDecoder>> decoders(static_cast<size_t>(pool.size()));
  const auto decode = [&](uint64_t first, std::unique_ptr<LazDecoder>& decoder, LazTask& task) {
    if (!decoder) decoder = std::make_unique<LazDecoder>(file);
    if (!decoder->seek(first)) return;
    for (LasPoint point; task.count < std::min(per_task, file.count - first) && decoder->read(point); ++task.count) {
      if (task.count % PointBlock::kUsualSize == 0) {
        progress.report(static_cast<double>(first + task.count) / static_cast<double>(file.count));
        if (!task.blocks.empty()) task.blocks.back().seal();
        task.blocks.emplace_back();
      }
      add(point, task.blocks.back());
    }
    if (!task.blocks.empty()) task.blocks.back().seal();
  };

  uint64_t done = 0;
  while (done < file.count) {
    std::vector<LazTask> tasks(static_cast<size_t>(
        std::min<uint64_t>(kTasksPerThread * decoders.size(), divide_up(file.count - done, per_task))));
    pool.for_each(tasks.size(), [&](size_t i, int worker) {
      decode(done + i * per_task, decoders[static_cast<size_t>(worker)], tasks[i]);
    });
    for (LazTask& task : tasks) {
      for (PointBlock& block : task.blocks) cloud.add(block);
      done += task.count;
      if (task.count < per_task) return done;
    }
  }
  return done;
}

}  // namespace durer

#else

namespace durer {

LasPoint first_laz_point(const LazFile& file) {
  throw FileError(display_name(file.path),
                  "it is LAZ, and this build of Durer has no LASzip. Install liblaszip-dev and build again, or "
                  "decompress it to LAS with laszip or PDAL");
}

uint64_t add_laz_points(const LazFile& file, const std::function<void(const LasPoint&, PointBlock&)>& /*add*/,
                        PointCloud& /*cloud*/, ThreadPool& /*pool*/, Progress& /*progress*/) {
  first_laz_point(file);
  return 0;
}

}  // namespace durer

#endif
