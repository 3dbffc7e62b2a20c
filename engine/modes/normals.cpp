// Shows the shading normals as colours.
#include "engine/modes/table.h"
#include "engine/passes/pipeline.h"

namespace durer {

extern const Mode kNormalsMode{.name = "normals",
                               .label = "Normals",
                               .hint = "Which way each surface faces, as a colour",
                               .is_channel = true,
                               .make_drawing = make_plain_drawing<make_normals_shader>,
                               .lit = false};

}  // namespace durer
