// Runs a helper on one model. It is handed each file's bytes, and opens none itself.
#pragma once

#include "formats/format.h"

namespace durer {

struct Helper {
  const char* program;
  const char* library;
};

/// A crash, a hang or runaway memory in it is a FileError, and cancelling kills it.
Asset read_with_helper(const Helper& helper, const char* extension, const std::filesystem::path& path,
                       FileSource& files, ThreadPool& pool, Progress& progress);

}  // namespace durer
