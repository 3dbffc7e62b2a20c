// Chooses among the instruction sets that the vector code is compiled for.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace durer {

/// The targets in this build that this processor runs, widest first: "avx512", "avx2", "sse4", "neon", "scalar"...
std::vector<std::string> simd_targets();

std::string current_simd_target();

/// Takes a name from simd_targets() in any letter case, Highway's name for it, or "auto". Returns false for any other.
/// Must not be called while something is being drawn.
bool use_simd_target(std::string_view name);

}  // namespace durer
