// Finds, decodes and prepares the images that materials name, each once and all in parallel.
#pragma once

#include <functional>
#include <span>

#include "formats/files/file_source.h"
#include "formats/obj/mtl_reader.h"
#include "renderer/core/progress.h"
#include "renderer/material/material.h"

namespace durer {

/// Sets the maps of materials[i] from sources[i], with a warning for each image that is missing or unreadable.
/// Returns how many images were read. With a preview, on_some_read() is called now and then, and may read the
/// materials.
size_t load_mtl_textures(std::span<const std::optional<MtlMaterial>> sources, std::span<Material> materials,
                         FileSource& files, Warnings& warnings, ThreadPool& pool, const Progress& progress,
                         const std::function<void()>& on_some_read);

}  // namespace durer
