// Flattens instancing, so that every visible triangle is stored separately. The modes that store light on surfaces need
// this.
#pragma once

#include "renderer/scene/cutaway.h"

namespace durer {

/// Returns the same models, each as one batch with the cutaway applied and the cap material appended to its materials.
/// An asset that is already one batch, and loses nothing to the cutaway, is shared and not copied.
///
/// Baked files store hashes of the resulting positions, so the arithmetic here must never change.
Scene flattened(const Scene& scene, const Cutaway& cutaway, ThreadPool& pool, const Progress& progress,
                bool fills_rooms = false);

}  // namespace durer
