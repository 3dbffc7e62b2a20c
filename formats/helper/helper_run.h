// Runs a helper on one model. It is handed each file's bytes, and opens none itself.
#pragma once

#include "formats/format.h"

namespace durer {

struct Helper {
  const char* program;
  const char* library;
};

inline constexpr Helper kAssimp{"durer-assimp", "assimp"};
inline constexpr Helper kOpenCascade{"durer-cad", "Open CASCADE"};

bool is_installed(const Helper& helper);

/// A crash, a hang or runaway memory in it is a FileError, and cancelling kills it.
Asset read_with_helper(const Helper& helper, std::string_view extension, const std::filesystem::path& path,
                       FileSource& files, ThreadPool& pool, Progress& progress);

}  // namespace durer
