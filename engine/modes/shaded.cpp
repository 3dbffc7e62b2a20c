// Local lighting without textures, except for those that cut holes.
#include "engine/modes/local_light.h"
#include "engine/modes/table.h"

namespace durer {

extern const Mode kShadedMode{.name = "shaded",
                              .label = "Shaded",
                              .hint = "Lit, without textures (T)",
                              .is_common = true,
                              .make_drawing = make_shading_drawing,
                              .textures = false,
                              .uses_shading = true,
                              .draws_splats = true};

}  // namespace durer
