#include "formats/prt/prt_file.h"
#include "renderer/core/error.h"
#include "renderer/core/hash.h"
#include "tests/fuzz/fuzz.h"

// The checksum and the fingerprint are made to match, so that the code behind those checks is reached.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace durer;
  std::string bytes(fuzz::as_text(data, size));
  const uint64_t checksum = hash_with(0, bytes);
  bytes += bytes_of(&checksum);
  try {
    const Transfer transfer = decode_prt(bytes, "a.prt", {.order = {1, 0}});
    for (const Patch& patch : transfer.lattice->patches)
      fuzz::require(patch.node(patch.rows(), patch.columns()) < transfer.lattice->node_count, "nodes exist");
    static ThreadPool pool(1);
    LatticeLight light;
    relight(transfer, {{{1}, {1}, {1}}}, light, pool);
  } catch (const FileError& error) {
    fuzz::require(std::string_view(error.what()).starts_with("a.prt: "), "errors name the file");
  }
  return 0;
}
