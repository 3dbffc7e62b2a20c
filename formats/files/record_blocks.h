// Reads records of one size a block at a time, and decodes the blocks in parallel.
#pragma once

#include <istream>
#include <mutex>
#include <string>
#include <vector>

#include "renderer/core/error.h"
#include "renderer/core/math.h"
#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"

namespace durer {

struct RecordRange {
  uint64_t offset = 0;
  size_t record_bytes = 0;
  /// All of the records must be present in the stream.
  uint64_t count = 0;
};

/// decode(bytes, block) fills a Block from whole records, and may be given a Block that it has filled before.
/// take(block) is then called for each block in file order, one at a time, until it returns false. Returns the number
/// of records taken.
template <class Block, class Decode, class FrameSequence>
uint64_t read_record_blocks(std::istream& stream, const RecordRange& range, const std::string& file, ThreadPool& pool,
                            Progress& progress, const Decode& decode, const FrameSequence& take) {
  constexpr size_t kMaxBlockRecords = 1 << 16;
  constexpr size_t kMaxBlockBytes = 1 << 21;
  const size_t per_block = std::clamp<size_t>(kMaxBlockBytes / range.record_bytes, 1, kMaxBlockRecords);
  const uint64_t block_count = divide_up<uint64_t>(range.count, per_block);
  const auto per_round = static_cast<size_t>(std::min<uint64_t>(4 * static_cast<uint64_t>(pool.size()), block_count));
  // One round's blocks are taken while the next one's are decoded.
  std::vector<Block> decoding(per_round);
  std::vector<Block> taking(per_round);
  std::vector<std::string> bytes(static_cast<size_t>(pool.size()));
  std::mutex reading;
  const auto read = [&](uint64_t first, std::string& own) {
    own.resize(static_cast<size_t>(std::min<uint64_t>(per_block, range.count - first)) * range.record_bytes);
    const std::lock_guard lock(reading);
    stream.clear();
    if (!stream.seekg(static_cast<std::streamoff>(range.offset + first * range.record_bytes))
             .read(own.data(), static_cast<std::streamsize>(own.size())))
      throw FileError(file, "it could not be read to its end");
    return std::string_view(own);
  };
  uint64_t taken = 0;
  bool is_stopped = false;
  uint64_t decoded = 0;
  while (taken < block_count && !is_stopped) {
    progress.report(static_cast<double>(taken) / static_cast<double>(block_count));
    const auto round = static_cast<size_t>(std::min<uint64_t>(per_round, block_count - decoded));
    pool.for_each(round + 1, [&](size_t task, int worker) {
      if (task > 0)
        return decode(read((decoded + task - 1) * per_block, bytes[static_cast<size_t>(worker)]), decoding[task - 1]);
      for (size_t i = 0; taken < decoded && !(is_stopped = !take(taking[i])); ++i) ++taken;
    });
    decoded += round;
    decoding.swap(taking);
  }
  return std::min(taken * per_block, range.count);
}

}  // namespace durer
