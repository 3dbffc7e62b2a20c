// The headless actions, which need no window or display: --output, --bake, --info and --benchmark.
#pragma once

#include <ostream>

#include "app/cli/options.h"
#include "app/cli/reports.h"
#include "engine/renderer.h"

namespace durer {

/// Times one orbit. `image` receives the last frame, which is back at the starting view.
BenchmarkResult time_orbit(Renderer& renderer, const RenderRequest& start, int frames, const Playback& playback,
                           ThreadPool& pool, Image& image);

/// Runs the actions that the options ask for. Throws FileError.
void run_headless(const Options& options, ThreadPool& pool, std::ostream& out, std::ostream& messages);

}  // namespace durer
