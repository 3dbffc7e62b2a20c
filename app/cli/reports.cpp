#include "app/cli/reports.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "renderer/core/simd.h"

namespace durer {
namespace {

using Json = nlohmann::ordered_json;

Json array_of(const dvec3& point) { return {point.x, point.y, point.z}; }

double to_microsecond(double ms) { return std::round(ms * 1000) / 1000; }

std::string text_of(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

}  // namespace

std::string info_json(const Scene& scene) {
  const ModelFacts facts = scene.facts();
  const DBox bounds = scene.bounds();
  return text_of({{"triangles", facts.triangles},
                  {"lines", facts.lines},
                  {"points", facts.points},
                  {"vertices", facts.vertices},
                  {"materials", facts.materials},
                  {"textures", facts.textures},
                  {"bounds", {{"min", array_of(bounds.low)}, {"max", array_of(bounds.high)}}},
                  {"warnings", scene.warnings()}});
}

std::string benchmark_json(BenchmarkResult result) {
  std::vector<double>& times = result.frame_ms;
  std::sort(times.begin(), times.end());
  const auto per_frame = [&](double total) { return to_microsecond(total / static_cast<double>(times.size())); };
  return text_of({{"median_ms", to_microsecond(times[times.size() / 2])},
                  {"max_ms", to_microsecond(times.back())},
                  {"load_ms", to_microsecond(result.load_ms)},
                  {"threads", result.threads},
                  {"simd", current_simd_target()},
                  {"frames", times.size()},
                  {"resolution", {result.size.x, result.size.y}},
                  {"stages_ms",
                   {{"cull", per_frame(result.stages.cull_ms)},
                    {"bin", per_frame(result.stages.bin_ms)},
                    {"scan", per_frame(result.stages.scan_ms)},
                    {"shade", per_frame(result.stages.shade_ms)},
                    {"store", per_frame(result.stages.store_ms)}}},
                  {"primitives_scanned", result.stages.primitives_scanned / times.size()}});
}

}  // namespace durer
