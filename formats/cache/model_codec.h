// Serialises a model to and from an entry of the cache.
#pragma once

#include "formats/cache/entry_file.h"
#include "formats/cache/provenance.h"
#include "renderer/scene/scene.h"

namespace durer {

/// Returns a number that changes with the layout of anything that an entry stores.
uint64_t entry_version();

/// Writes an entry. The model must have no clips.
void write_entry(EntryWriter& entry, const Provenance& provenance, const Model& model);

/// Call these two in this order. The first is safe on an entry that has not been verified. Both throw BadEntry.
Provenance read_provenance(EntryReader& entry);
/// The large arrays of the returned model stay in the mapped file.
Model read_model(EntryReader& entry);

}  // namespace durer
