// Code that the readers of Gaussian splats share.
#pragma once

#include <filesystem>
#include <istream>
#include <mutex>
#include "formats/files/file_source.h"
#include "formats/files/record_blocks.h"
#include "formats/files/warnings.h"
#include "renderer/scene/asset.h"
#include "renderer/splat/splat_builder.h"

namespace durer {

/// The trainer keeps its cameras' axes, in which y points down, and most containers copy its coordinates.
inline constexpr dvec3 kTrainerUp{0, -1, 0};

/// Returns a builder, or throws FileError if the count is 0 or past the limit.
SplatBuilder start_splats(uint64_t count, int degree, const std::string& file, const Warnings& warnings);
/// Returns the highest degree for which a splat with this many harmonic values has all of them.
int degree_of_values(size_t values);
/// Completes a unit quaternion from its three smallest components, which are in order. The result has the same order.
vec4 with_largest_component(const vec3& others, uint32_t largest);
inline vec4 from_w_first(const vec4& q) { return {q.y, q.z, q.w, q.x}; }

/// Calls task(index) for each splat, in parallel.
template <class Task>
void for_each_splat(size_t count, ThreadPool& pool, Progress& progress, const Task& task) {
  constexpr size_t kSplatsPerTask = 1 << 13;
  pool.for_ranges(count, kSplatsPerTask, [&](size_t begin, size_t end) {
    progress.report(static_cast<double>(begin) / static_cast<double>(count));
    for (size_t i = begin; i < end; ++i) task(i);
  });
}

/// Calls decode(index, record) for each record, in parallel.
template <class Decode>
void for_each_splat_record(std::istream& stream, const RecordRange& range, const std::string& file, ThreadPool& pool,
                           Progress& progress, const Decode& decode) {
  constexpr size_t kBytesPerTask = 1 << 20;
  std::mutex reading;
  pool.for_ranges(
      static_cast<size_t>(range.count), divide_up(kBytesPerTask, range.record_bytes), [&](size_t begin, size_t end) {
        progress.report(static_cast<double>(begin) / static_cast<double>(range.count));
        Buffer<char> bytes((end - begin) * range.record_bytes);
        {
          const std::lock_guard lock(reading);
          stream.clear();
          if (!stream.seekg(static_cast<std::streamoff>(range.offset + uint64_t{begin} * range.record_bytes))
                   .read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
            throw FileError(file, "it could not be read to its end");
        }
        for (size_t i = begin; i < end; ++i)
          decode(i, std::string_view(&bytes[(i - begin) * range.record_bytes], range.record_bytes));
      });
}

/// Removes the unusable splats with a warning. Throws FileError if none is left.
void drop_unusable_splats(SplatBuilder& splats, const std::string& file, Warnings& warnings);
/// Builds the asset of a file that holds only splats.
Asset splat_asset(SplatBuilder splats, const std::filesystem::path& path, const dvec3& up, Preview* preview,
                  Warnings& warnings, ThreadPool& pool, Progress& progress);

}  // namespace durer
