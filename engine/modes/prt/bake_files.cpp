#include "engine/modes/prt/bake_files.h"

#include "engine/modes/prt/transfer_cache.h"
#include "engine/modes/stored_light.h"
#include "formats/files/files.h"
#include "formats/image/image_reader.h"
#include "formats/prt/prt_file.h"
#include "renderer/core/error.h"
#include "renderer/section/flatten.h"

namespace durer {

std::shared_ptr<const Prepared> load_transfer(const Shot& shot, const std::filesystem::path& path, ThreadPool& pool,
                                              Progress& progress) {
  progress.begin_stage("Reading the bake", 1);
  const std::string bytes = read_whole_file(path);
  const auto prepared = std::make_shared<Prepared>(Prepared{Recipe(shot), flat_scene_of(shot, pool, progress)});
  const auto decode = [&] {
    prepared->transfer = std::make_shared<Transfer>(decode_prt(
        bytes, display_name(path), fingerprint_of(Surfaces(prepared->flat_scene), decode_with_stb, progress)));
  };
  try {
    decode();
  } catch (const FileError&) {
    if (!shot.cutaway.needs_caps()) throw;
    // The file may have been baked with its rooms capped too, and is then shown that way.
    prepared->flat_scene = std::make_shared<Scene>(flattened(*shot.scene, shot.cutaway, pool, progress, true));
    decode();
  }
  return prepared;
}

void save_transfer(const Prepared& prepared, const std::filesystem::path& path, Progress& progress) {
  write_file(path,
             encode_prt(*prepared.transfer, fingerprint_of(Surfaces(prepared.flat_scene), decode_with_stb, progress)));
}

bool is_baked(const Shot& shot, const TransferCache& cache, ThreadPool& pool, Progress& progress) {
  return cache.holds(fingerprint_of(Surfaces(flat_scene_of(shot, pool, progress)), decode_with_stb, progress),
                     Recipe(shot).bake);
}

}  // namespace durer
