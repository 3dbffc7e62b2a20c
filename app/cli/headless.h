// --output, --bake, --info and --benchmark: no window, no display.
#pragma once

#include <ostream>

#include "app/cli/options.h"
#include "app/cli/reports.h"
#include "engine/renderer.h"

namespace durer {

/// Leaves the last frame, which is back at the start, in `picture`.
BenchmarkResult time_orbit(Renderer& renderer, const Shot& start, int frames, const Playback& playback,
                           ThreadPool& pool, Image& picture);

/// Throws FileError.
void run_headless(const Options& options, ThreadPool& pool, std::ostream& out, std::ostream& messages);

}  // namespace durer
