// The Whitted ray tracing mode.
#include "engine/modes/tracing.h"

namespace durer {

extern const Mode kRaytraceMode{.name = "raytrace",
                                .label = "Ray trace",
                                .hint = "Hard shadows, mirrors and glass",
                                .make_drawing = [] { return make_traced_drawing(make_ray_tracer); },
                                .describe = describe_rays,
                                .precompute = precompute_rays,
                                .is_traced = true,
                                .takes_point_lights = true,
                                .shadows_lamps_only = true,
                                .default_bounces = 8};

}  // namespace durer
