#pragma once

#include "helpers/assimp/node_facts.h"

namespace durer::helper {

/// Reads the names and cameras of a COLLADA document's nodes.
class ColladaFacts {
 public:
  /// This also rewrites the document where assimp would misread it.
  explicit ColladaFacts(std::string& bytes);

  [[nodiscard]] SceneFacts for_scene(const aiScene& scene) const;

 private:
  void visit(const aiNode& node, SceneFacts& facts) const;

  /// assimp names each node after its id.
  std::map<std::string, NodeFacts> by_id_;
};

}  // namespace durer::helper
