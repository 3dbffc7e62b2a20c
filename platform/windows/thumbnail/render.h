// Has durer.exe draw a thumbnail, so that no model is ever read in Explorer's own process.
#pragma once

#ifdef _WIN32
#include <windows.h>

#include <filesystem>

namespace durer::thumbnail {

/// Returns a 32-bit bitmap with straight alpha, which the caller owns, or null if Durer fails or takes too long. It may
/// throw.
HBITMAP render(const std::filesystem::path& model, unsigned side);

}  // namespace durer::thumbnail
#endif
