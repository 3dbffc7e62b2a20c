// The path tracing mode.
#include "engine/modes/tracing.h"

namespace durer {

extern const Mode kPathtraceMode{.name = "pathtrace",
                                 .label = "Path trace",
                                 .hint = "The most accurate image. Its noise fades while the camera is still",
                                 .make_drawing = [] { return make_traced_drawing(make_path_tracer); },
                                 .describe = describe_rays,
                                 .precompute = precompute_rays,
                                 .is_traced = true,
                                 .takes_point_lights = true,
                                 .samples = SampleUse::Paths,
                                 .default_paths = 64,
                                 .default_bounces = 8};

}  // namespace durer
