// An entry's layout changes with the program, so the input is a list of edits to an entry that is written afresh.
#include <fstream>
#include <random>

#include "formats/cache/model_codec.h"
#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/obj/obj_reader.h"
#include "tests/fuzz/fuzz.h"

namespace durer::fuzz {
namespace {

struct SoundEntry {
  SoundEntry() {
    constexpr std::string_view kModel = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\no part\nf 1/1 2/1 3/1\nl 1 2\n";
    MemoryFiles files({{"a.obj", kModel}});
    Progress progress;
    EntryWriter writer(path, 1, progress);
    write_entry(writer, {.stamps = {{"a.obj"}}, .lookups = {{"b.mtl", "a.obj", "b.mtl"}}},
                {std::make_shared<Asset>(read_obj("a.obj", files, pool, progress))});
    bytes = read_whole_file(path);
  }
  SoundEntry(const SoundEntry&) = delete;
  SoundEntry& operator=(const SoundEntry&) = delete;
  ~SoundEntry() {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }

  ThreadPool pool{1};
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("durer-fuzz-" + std::to_string(std::random_device()()));
  std::string bytes;
};

}  // namespace
}  // namespace durer::fuzz

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace durer;
  static fuzz::SoundEntry sound;
  std::string bytes = sound.bytes;
  for (std::string_view edits = fuzz::as_text(data, size); edits.size() >= 3; edits.remove_prefix(3))
    bytes[little_endian<uint16_t>(edits, 0) % bytes.size()] = edits[2];
  std::ofstream(sound.path, std::ios::binary) << bytes;

  bool is_accepted = false;
  try {
    EntryReader entry(sound.path);
    read_provenance(entry);
    // The program verifies first. This order also reaches the decoder with damaged counts.
    read_model(entry);
    Progress progress;
    entry.verify(sound.pool, progress);
    is_accepted = true;
  } catch (const BadEntry&) {
    fuzz::require(bytes != sound.bytes, "a sound entry is accepted");
  }
  fuzz::require(!is_accepted || bytes == sound.bytes, "a damaged entry is rejected");
  return 0;
}
