// What a scene's point clouds have, and how a shot draws them.
#pragma once

#include "engine/settings.h"

namespace durer {

/// Of any of them.
struct CloudFacts {
  bool exist = false;
  bool lack_normals = false;
  bool have_intensities = false;
  bool have_classes = false;

  [[nodiscard]] bool offer(PointColouring colouring) const {
    return colouring == PointColouring::Intensity ? have_intensities
           : colouring == PointColouring::Class   ? have_classes
                                                  : exist;
  }
};

CloudFacts cloud_facts_of(const Scene& scene);

/// `space` takes the world to shading space.
CloudStyle cloud_style_of(const Shot& shot, const Normalisation& space);

}  // namespace durer
