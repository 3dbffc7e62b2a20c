#include "engine/bake_files.h"

#include "engine/modes/stored_light.h"
#include "engine/transfer_cache.h"
#include "formats/files/files.h"
#include "formats/image/image_reader.h"
#include "formats/prt/prt_file.h"

namespace durer {

std::shared_ptr<const Prepared> load_transfer(const Shot& shot, const std::filesystem::path& path, ThreadPool& pool,
                                              Progress& progress) {
  progress.begin_stage("Reading the bake", 1);
  const std::string bytes = read_whole_file(path);
  const auto prepared = std::make_shared<Prepared>(Prepared{Recipe(shot), flat_scene_of(shot, pool, progress)});
  prepared->transfer = std::make_shared<Transfer>(
      decode_prt(bytes, display_name(path), fingerprint_of(Surfaces(prepared->flat_scene), decode_with_stb, progress)));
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
