// Gives every triangle that shows a place of its own, which the modes that store light on surfaces need.
#pragma once

#include "renderer/scene/cutaway.h"

namespace durer {

/// The same models, each as one batch with the cutaway carried out and its cap's material after its own. An asset that
/// is one batch already, and loses nothing, is shared and not copied.
///
/// Baked files hold hashes of the result's positions, so the arithmetic here must never change.
Scene flattened(const Scene& scene, const Cutaway& cutaway, ThreadPool& pool, const Progress& progress,
                bool fills_rooms = false);

}  // namespace durer
