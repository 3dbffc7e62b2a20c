// What a file says about its nodes that assimp drops or gets wrong, and that is therefore read from the file directly.
#pragma once

#include <assimp/scene.h>

#include <map>
#include <optional>
#include <string>

namespace durer::helper {

struct CameraFacts {
  /// The vertical field of view in radians.
  double view_angle = 0;
  /// If this is above 0, the camera is orthographic and shows twice this height.
  double half_height = 0;
  /// The view direction in the node's coordinates, in which +y is up.
  aiVector3D forward{0, 0, -1};
  /// If this is not null, the camera looks at that node instead.
  const aiNode* target = nullptr;
};

struct NodeFacts {
  std::optional<std::string> name;
  bool is_hidden = false;
  std::optional<CameraFacts> camera;
  /// The stored weights of its blend shapes, under each name that a version of assimp gives them.
  std::optional<std::map<std::string, float>> shape_weights;
};

using SceneFacts = std::map<const aiNode*, NodeFacts>;

/// assimp splits an FBX node's transform into a chain of nodes with this in their names.
inline bool is_pivot_node(const aiNode& node) {
  return std::string_view(node.mName.C_Str()).find("_$AssimpFbx$_") != std::string_view::npos;
}

}  // namespace durer::helper
