// Recognises the formats that a helper program reads for Durer.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_fbx(const FileStart& start);
bool is_3ds(const FileStart& start);
bool is_collada(const FileStart& start);

bool is_step(const FileStart& start);
bool is_iges(const FileStart& start);

}  // namespace durer
