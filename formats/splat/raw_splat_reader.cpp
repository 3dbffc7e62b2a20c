// Reads .splat files. A record has a position and standard deviations as floats, and then RGBA and a quaternion as
// bytes.
#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/files/names.h"
#include "formats/splat/splat_asset.h"
#include "formats/splat/splat_readers.h"
#include "formats/text/sniff.h"
#include "renderer/core/text.h"

namespace durer {

Asset read_raw_splats(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  constexpr size_t kRecordBytes = 32;
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  if (const auto content = describe_failed_download(first_bytes(*stream, 1024)))
    throw WrongFormat(file, "it is " + *content);
  const uint64_t size = size_of(*stream);
  Warnings warnings;
  if (size % kRecordBytes != 0)
    warnings.add("cut", file, 0, "it is cut short, or is not a .splat file: its size is not a multiple of 32 bytes");

  progress.begin_stage("Reading", 0.5F);
  SplatBuilder splats = start_splats(size / kRecordBytes, 0, file, warnings);
  for_each_splat_record(
      *stream, {0, kRecordBytes, splats.count()}, file, pool, progress, [&](size_t index, std::string_view record) {
        const vec4 colour = unpack_rgba(little_endian<Rgba>(record, 24));
        const vec4 rotation = from_w_first(unpack_rgba(little_endian<Rgba>(record, 28)) * 255.0F - 128.0F);
        splats.set(index, {little_endian<vec3>(record, 0), covariance_of(little_endian<vec3>(record, 12), rotation),
                           colour, colour.a});
      });
  return splat_asset(std::move(splats), path, kTrainerUp, files.preview, warnings, pool, progress);
}

}  // namespace durer
