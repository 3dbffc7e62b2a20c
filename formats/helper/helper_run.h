// Runs a helper program on one model. Durer sends it each file's bytes, and it opens no file itself.
#pragma once

#include "formats/reader/format.h"

namespace durer {

struct Helper {
  const char* program;
  const char* library;
};

inline constexpr Helper kAssimp{"durer-assimp", "assimp"};
inline constexpr Helper kOpenCascade{"durer-cad", "Open CASCADE"};

bool is_installed(const Helper& helper);

/// Reads a model through a helper. A crash, a hang or excessive memory use is a FileError, and cancelling kills the
/// helper.
Asset read_with_helper(const Helper& helper, std::string_view extension, const std::filesystem::path& path,
                       FileSource& files, ThreadPool& pool, Progress& progress);

}  // namespace durer
