// Selects the SIMD instruction set at run time.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace durer {

/// Lists the targets of this build that this processor supports, widest first, such as "avx512", "avx2", "sse4", "neon"
/// and "scalar".
std::vector<std::string> simd_targets();

std::string current_simd_target();

/// Takes a name from simd_targets() in any letter case, Highway's name for it, or "auto". Returns false for any other.
/// Must not be called while something is being drawn.
bool use_simd_target(std::string_view name);

}  // namespace durer
