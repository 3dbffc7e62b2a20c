#include "formats/zip/zip_archive.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) try {
  durer::ZipArchive archive(durer::open_memory(durer::fuzz::as_text(data, size)), "a.zip");
  for (const durer::ZipArchive::Entry& entry : archive.entries()) {
    durer::fuzz::require(*archive.path_of(entry).lexically_normal().begin() == "a.zip",
                         "paths stay within the archive");
    archive.find(entry.name, archive.path_of(entry));
    static_cast<void>(archive.unpack(entry));
  }
  return 0;
} catch (const durer::FileError&) {
  return 0;
}
