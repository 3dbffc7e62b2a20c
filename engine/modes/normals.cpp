// Shading normals as colours.
#include "engine/modes.h"
#include "engine/pipeline.h"

namespace durer {

extern const Mode kNormalsMode{
    .name = "normals", .label = "Normals", .make_drawing = make_plain_drawing<make_normals_shader>, .lit = false};

}  // namespace durer
