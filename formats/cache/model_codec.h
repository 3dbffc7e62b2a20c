// A model to and from an entry of the cache.
#pragma once

#include "formats/cache/entry_file.h"
#include "formats/cache/provenance.h"
#include "renderer/scene/scene.h"

namespace durer {

/// It must have no clips.
void write_entry(EntryWriter& entry, const Provenance& provenance, const Model& model);

/// In this order. The first is safe on an entry that has not been verified. Both throw BadEntry.
Provenance read_provenance(EntryReader& entry);
/// Its large arrays stay in the mapped file.
Model read_model(EntryReader& entry);

}  // namespace durer
