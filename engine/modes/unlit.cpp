// Shows the materials' colours without lighting.
#include "engine/modes/table.h"
#include "engine/passes/pipeline.h"

namespace durer {

extern const Mode kUnlitMode{.name = "unlit",
                             .label = "Unlit",
                             .hint = "Colours and textures alone, as a scan has them",
                             .make_drawing = make_plain_drawing<make_unlit_shader>,
                             .lit = false,
                             .draws_splats = true};

}  // namespace durer
