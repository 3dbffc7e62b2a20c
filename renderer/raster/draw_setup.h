// Turns a job's draw calls into draws: culls whole meshes, selects their LODs, and assigns ids to the remaining
// primitives.
#pragma once

#include <deque>

#include "renderer/raster/lod_cut.h"
#include "renderer/raster/vertex_stage.h"

namespace durer {

/// Clusters of one draw, or nodes of its cloud, that are still to be culled.
struct ClusterRange {
  const Draw* draw;
  uint32_t begin;
  uint32_t end;
};

class DrawSetup {
 public:
  /// Fills the frame's draws and surfaces from its job. Throws LimitExceeded if the view has too many primitives to
  /// number.
  void run(Frame& frame, ThreadPool& pool);

  [[nodiscard]] bool is_over_budget() const { return step_ > 0; }
  [[nodiscard]] std::span<const ClusterRange> ranges() const { return ranges_; }

  [[nodiscard]] bool has_lods() const { return has_lods_; }

 private:
  struct VisibleCall {
    const DrawCall* call;
    mat4 to_raster;
    /// If the call has an LOD cut, its candidates are this range of `list`.
    const CutList* list = nullptr;
    size_t begin = 0;
    size_t end = 0;
  };

  void cull_calls(Frame& frame);
  /// Finds the LOD candidates of every call, and returns the tolerance step to draw.
  uint8_t find_cuts(const Frame& frame, ThreadPool& pool);
  void add_cut(Frame& frame, const Draw& draw, std::span<const Material> materials,
               std::span<const CutCandidate> candidates, uint8_t step);

  std::vector<VisibleCall> visible_;
  std::array<CutList, 16> cut_lists_;
  uint8_t step_ = 0;
  bool has_lods_ = false;
  std::vector<ClusterRange> ranges_;
  std::deque<ShadedVertices> shaded_vertices_;
};

}  // namespace durer
