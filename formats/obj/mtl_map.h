// The arguments of a map statement: options in any order, before or after a file name that may hold spaces.
#pragma once

#include "formats/obj/mtl_reader.h"

namespace durer {

/// Parses the arguments. The caller sets `slot` and `line`. `file` is empty if the statement names none.
MtlMap parse_map_arguments(std::string_view arguments);

}  // namespace durer
