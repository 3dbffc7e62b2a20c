// Turns a job's calls into draws: culls whole meshes, chooses their detail, and numbers the primitives of the rest.
#pragma once

#include <deque>

#include "renderer/raster/detail_cut.h"
#include "renderer/raster/vertex_stage.h"

namespace durer {

/// Clusters of one draw that are still to be culled.
struct ClusterRange {
  const Draw* draw;
  uint32_t begin;
  uint32_t end;
};

class DrawSetup {
 public:
  /// Fills the frame's draws and surfaces from its job. Throws Declined if the view has too many primitives to number.
  void run(Frame& frame, ThreadPool& pool);

  [[nodiscard]] std::span<const ClusterRange> ranges() const { return ranges_; }

 private:
  struct VisibleCall {
    const DrawCall* call;
    mat4 to_raster;
  };

  void cull_calls(const Frame& frame);
  void add_with_detail(Frame& frame, const DrawCall& call, Draw draw, std::span<uint8_t> fine);

  std::vector<VisibleCall> visible_;
  std::vector<ClusterRange> ranges_;
  std::deque<ShadedVertices> shaded_vertices_;
};

}  // namespace durer
