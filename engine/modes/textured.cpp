// Local lighting with the materials' textures.
#include "engine/modes/local_light.h"
#include "engine/modes/table.h"

namespace durer {

extern const Mode kTexturedMode{.name = "textured",
                                .label = "Textured",
                                .hint = "Lit, with the file's materials and textures (T)",
                                .is_common = true,
                                .make_drawing = make_shading_drawing,
                                .uses_shading = true,
                                .draws_splats = true};

}  // namespace durer
