#include "formats/cache/entry_file.h"

#include <array>

#include "renderer/core/hash.h"
#include "renderer/core/math.h"

namespace durer {
namespace {

/// Each chunk is hashed separately, so that threads can share the work, and it stays in the processor's cache
/// meanwhile.
constexpr size_t kChunkBytes = 1 << 18;

struct Trailer {
  std::array<char, 8> magic{'D', 'U', 'R', 'E', 'R', 'M', 'A', 'P'};
  uint64_t version = 0;
  uint64_t size = 0;
  uint64_t checksum = 0;
};

/// Hashes in independent lanes, to keep up with memory bandwidth. Each step is a bijection, so a change within one word
/// always changes the hash.
uint64_t hash_of_chunk(std::string_view bytes) {
  std::array<uint64_t, 8> lanes{};
  for (; bytes.size() >= sizeof lanes; bytes.remove_prefix(sizeof lanes)) {
    for (size_t i = 0; i < lanes.size(); ++i) {
      uint64_t word = 0;
      std::memcpy(&word, bytes.data() + i * sizeof word, sizeof word);
      lanes[i] = ((lanes[i] << 29 | lanes[i] >> 35) + word + 1) * 0x9E3779B97F4A7C15;
    }
  }
  return hash_with(hash_with(0, bytes_of(&lanes)), bytes);
}

}  // namespace

EntryWriter::EntryWriter(const std::filesystem::path& path, uint64_t expected_bytes, Progress& progress)
    : expected_bytes_(expected_bytes), progress_(progress) {
  if (!path.empty()) file_.emplace(path, std::ios::binary);
}

void EntryWriter::copy(const void* bytes, size_t count) {
  size_ += count;
  for (std::string_view rest(static_cast<const char*>(bytes), count); file_ && !rest.empty();) {
    const std::string_view part = rest.substr(0, kChunkBytes - chunk_.size());
    chunk_ += part;
    rest.remove_prefix(part.size());
    if (chunk_.size() == kChunkBytes) flush();
  }
}

void EntryWriter::align() {
  constexpr std::array<char, kCacheLine> kZeros{};
  copy(kZeros.data(), static_cast<size_t>((0 - size_) % kCacheLine));
}

void EntryWriter::flush() {
  if (!file_ || chunk_.empty()) return;
  checksum_ = hash_with(checksum_, hash_of_chunk(chunk_));
  if (!file_->write(chunk_.data(), static_cast<std::streamsize>(chunk_.size()))) throw BadEntry();
  chunk_.clear();
  progress_.report(static_cast<double>(std::streamoff{file_->tellp()}) / static_cast<double>(expected_bytes_));
}

void EntryWriter::finish(uint64_t version) {
  if (!file_) return;
  flush();
  const Trailer trailer{.version = version, .size = size_, .checksum = checksum_};
  *file_ << bytes_of(&trailer);
  file_->close();
  if (file_->fail()) throw BadEntry();
}

EntryReader::EntryReader(const std::filesystem::path& path) : file_(path) {
  if (file_.size < sizeof(Trailer)) throw BadEntry();
  end_ = file_.size - sizeof(Trailer);
  Trailer found;
  std::memcpy(&found, file_.bytes.get() + end_, sizeof found);
  const Trailer wanted{.version = version_ = found.version, .size = end_, .checksum = checksum_ = found.checksum};
  if (bytes_of(&found) != bytes_of(&wanted)) throw BadEntry();
}

void EntryReader::verify(ThreadPool& pool, Progress& progress) const {
  std::vector<uint64_t> hashes(divide_up(end_, kChunkBytes));
  std::vector<std::string> chunks(static_cast<size_t>(pool.size()));
  pool.for_each(hashes.size(), [&](size_t index, int worker) {
    progress.report(static_cast<double>(index) / static_cast<double>(hashes.size()));
    std::string& chunk = chunks[static_cast<size_t>(worker)];
    chunk.resize(std::min(kChunkBytes, end_ - index * kChunkBytes));
    if (!file_.read(index * kChunkBytes, chunk.size(), chunk.data())) throw BadEntry();
    hashes[index] = hash_of_chunk(chunk);
  });
  uint64_t checksum = 0;
  for (const uint64_t hash : hashes) checksum = hash_with(checksum, hash);
  if (checksum != checksum_) throw BadEntry();
}

std::shared_ptr<const char> EntryReader::lend(size_t count) {
  if (count > left()) throw BadEntry();
  at_ += count;
  return {file_.bytes, file_.bytes.get() + at_ - count};
}

void EntryReader::align() { lend((0 - at_) % kCacheLine); }

}  // namespace durer
