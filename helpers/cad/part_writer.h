// The assemblies, parts and colours of an Open CASCADE document as glTF's nodes, meshes and materials.
#pragma once

#include <TDocStd_Document.hxx>

#include "helpers/glb_writer.h"

namespace durer::helper {

void write_parts(const Handle(TDocStd_Document) & document, GlbWriter& glb);

}  // namespace durer::helper
