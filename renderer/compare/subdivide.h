// Subdivides large triangles, so that a value at each vertex can describe the whole surface.
#pragma once

#include "renderer/scene/asset.h"

namespace durer {

/// Returns all of an asset's instances as one mesh, normalised by Normalisation(asset.bounds), in which no triangle has
/// an edge longer than `max_length` in those coordinates. Neighbours split a shared edge alike, so a closed mesh stays
/// closed. Throws Cancelled.
Mesh subdivided(const Asset& asset, double max_length, const Progress& progress);

}  // namespace durer
