#include "tests/benchmark/llvmpipe.h"

#ifdef DURER_HAVE_EGL
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <meshoptimizer.h>

#include <cstdlib>
#include <map>

#include "renderer/core/stopwatch.h"
#include "tests/benchmark/llvmpipe_splats.h"

namespace durer::benchmark {
namespace {

constexpr const char* kVertexShader = R"(
  layout(location = 0) in vec3 stored;
  layout(location = 1) in vec3 stored_normal;
  layout(location = 2) in vec2 stored_uv;
  uniform mat4 to_clip;
  out vec3 position, normal;
  out vec2 uv;
  void main() {
    position = stored;
    normal = stored_normal;
    uv = vec2(stored_uv.x, 1.0 - stored_uv.y);
    gl_Position = to_clip * vec4(stored, 1.0);
  })";

// A square and a square root stand in for sRGB. llvmpipe's exact conversions are slower, and it gets its best case.
constexpr const char* kFragmentShader = R"(
  in vec3 position, normal;
  in vec2 uv;
  uniform vec3 eye, to_light, diffuse, specular;
  uniform float shininess;
  uniform sampler2D image;
  out vec4 pixel;
  void main() {
    vec3 base = TEXTURED ? diffuse * texture(image, uv).rgb : diffuse;
    vec3 facing = normalize(normal) * (gl_FrontFacing ? 1.0 : -1.0);
    float highlight = pow(max(dot(facing, normalize(normalize(eye - position) + to_light)), 0.0), shininess);
    pixel = vec4(sqrt(base * base * (0.15 + 0.85 * max(dot(facing, to_light), 0.0)) + specular * highlight), 1.0);
  })";

bool start_context(ivec2 size) {
  setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
  setenv("GALLIUM_DRIVER", "llvmpipe", 1);
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
  const std::array<EGLint, 3> version{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
  if (eglInitialize(display, nullptr, nullptr) == EGL_FALSE) return false;
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version.data());
  if (context == EGL_NO_CONTEXT || eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_FALSE)
    return false;
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  for (const auto& [attachment, format] :
       {std::pair{GL_COLOR_ATTACHMENT0, GL_RGBA8}, {GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24}}) {
    GLuint plane = 0;
    glGenRenderbuffers(1, &plane);
    glBindRenderbuffer(GL_RENDERBUFFER, plane);
    glRenderbufferStorage(GL_RENDERBUFFER, format, size.x, size.y);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, plane);
  }
  glViewport(0, 0, size.x, size.y);
  glEnable(GL_DEPTH_TEST);
  return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

GLuint link_program(bool textured) {
  const GLuint program = glCreateProgram();
  for (const auto& [kind, body] : {std::pair{GL_VERTEX_SHADER, kVertexShader}, {GL_FRAGMENT_SHADER, kFragmentShader}}) {
    const std::array texts{"#version 300 es\nprecision highp float;\n#define TEXTURED ", textured ? "true" : "false",
                           body};
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, texts.size(), texts.data(), nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  return program;
}

GLuint upload_texture(const Texture& texture) {
  GLuint name = 0;
  const View<const Rgba> top = texture.level(0);
  glGenTextures(1, &name);
  glBindTexture(GL_TEXTURE_2D, name);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(top.stride));
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, top.width, top.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, top.pixels);
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
  return name;
}

/// Uploads a submesh, welded across clusters and ordered for the vertex cache.
GLuint upload_part(const Geometry& geometry, const Submesh& submesh) {
  struct Corner {
    vec3 position;
    vec3 normal;
    vec2 uv;
  };
  const uint32_t first = geometry.primitives[submesh.first_primitive].first_vertex;
  std::vector<uint32_t> indices;
  std::vector<Corner> corners;
  for (const ClusterPrimitive& triangle :
       std::span(&geometry.primitives[submesh.first_primitive], submesh.primitive_count)) {
    for (int k = 0; k < 3; ++k) {
      const uint32_t vertex = triangle.vertex(k);
      indices.push_back(vertex - first);
      corners.resize(std::max<size_t>(corners.size(), vertex - first + 1));
      corners[vertex - first] = {geometry.vertices[vertex].position, unpack_normal(geometry.vertices[vertex].normal),
                                 submesh.has_uvs ? geometry.attributes[vertex].uv : vec2(0)};
    }
  }
  std::vector<uint32_t> remap(corners.size());
  const size_t count = meshopt_generateVertexRemap(remap.data(), indices.data(), indices.size(), corners.data(),
                                                   corners.size(), sizeof(Corner));
  meshopt_remapIndexBuffer(indices.data(), indices.data(), indices.size(), remap.data());
  meshopt_remapVertexBuffer(corners.data(), corners.data(), corners.size(), sizeof(Corner), remap.data());
  meshopt_optimizeVertexCache(indices.data(), indices.data(), indices.size(), count);
  meshopt_optimizeVertexFetch(corners.data(), indices.data(), indices.size(), corners.data(), count, sizeof(Corner));

  GLuint layout = 0;
  glGenVertexArrays(1, &layout);
  glBindVertexArray(layout);
  const auto upload = [](GLenum target, const void* data, size_t bytes) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, static_cast<GLsizeiptr>(bytes), data, GL_STATIC_DRAW);
  };
  upload(GL_ARRAY_BUFFER, corners.data(), count * sizeof(Corner));
  upload(GL_ELEMENT_ARRAY_BUFFER, indices.data(), indices.size() * sizeof(uint32_t));
  for (GLuint attribute = 0; attribute < 3; ++attribute) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset as a pointer
    const void* offset = reinterpret_cast<void*>(attribute * sizeof(vec3));
    glVertexAttribPointer(attribute, attribute == 2 ? 2 : 3, GL_FLOAT, GL_FALSE, sizeof(Corner), offset);
    glEnableVertexAttribArray(attribute);
  }
  return layout;
}

struct GlPart {
  dmat4 to_world;
  const Material* material;
  GLuint program;
  GLuint texture;
  GLuint layout;
  GLsizei index_count;
};

std::vector<GlPart> upload_scene(const Scene& scene) {
  const std::array programs{link_program(false), link_program(true)};
  std::map<const Texture*, GLuint> textures{{nullptr, 0}};
  std::vector<GlPart> submeshes;
  std::map<const Submesh*, GLuint> layouts;
  ShownMeshes(scene, {}).for_each([&](const ShownMesh& mesh) {
    for (const Submesh& submesh : mesh.geometry->submeshes) {
      if (submesh.primitive != Primitive::Triangle) continue;
      const Material& material = mesh.materials[submesh.material];
      const Texture* texture = submesh.has_uvs ? material.diffuse_map.texture.get() : nullptr;
      if (textures.count(texture) == 0) textures[texture] = upload_texture(*texture);
      if (layouts.count(&submesh) == 0) layouts[&submesh] = upload_part(*mesh.geometry, submesh);
      submeshes.push_back({mesh.to_world, &material, programs[texture != nullptr ? 1 : 0], textures[texture],
                           layouts[&submesh], static_cast<GLsizei>(3 * submesh.primitive_count)});
    }
  });
  return submeshes;
}

void draw_frame(const std::vector<GlPart>& submeshes, const RenderRequest& request, const Camera& camera) {
  // GL's depth runs from -1 on the near plane to 1 on the far one, and 24 bits of it need the near plane further out.
  ViewVolume volume = camera.volume(request.aspect(), request.scene->bounds());
  volume.near_distance = std::max(volume.near_distance, volume.far_distance / 2000);
  const double top = camera.half_height_at(volume.near_distance);
  volume = {-top * request.aspect(), top * request.aspect(), -top, top, volume.near_distance,
            volume.far_distance,     volume.orthographic};
  const dmat4 to_gl({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, -2, 0}, {0, 0, 1, 1});
  const vec3 background = request.settings.background.top;
  glClearColor(background.r, background.g, background.b, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  for (const GlPart& submesh : submeshes) {
    const dmat4 to_world = submesh.to_world;
    const mat4 to_clip = to_gl * volume.projection() * (camera.view() * to_world);
    const auto set = [&](const char* name, const vec3& value) {
      glUniform3fv(glGetUniformLocation(submesh.program, name), 1, &value.x);
    };
    glUseProgram(submesh.program);
    glUniformMatrix4fv(glGetUniformLocation(submesh.program, "to_clip"), 1, GL_FALSE, &to_clip[0].x);
    glUniform1f(glGetUniformLocation(submesh.program, "shininess"), submesh.material->shininess);
    set("eye", transform_point(glm::inverse(to_world), camera.position));
    set("to_light", -camera.forward());
    set("diffuse", linear_to_srgb(submesh.material->diffuse));
    set("specular", submesh.material->specular);
    glBindTexture(GL_TEXTURE_2D, submesh.texture);
    glBindVertexArray(submesh.layout);
    glDrawElements(GL_TRIANGLES, submesh.index_count, GL_UNSIGNED_INT, nullptr);
  }
  glFinish();
}

}  // namespace

std::optional<PeerResult> time_llvmpipe(const RenderRequest& start, int frames) {
  if (!start_context(start.size)) return std::nullopt;
  PeerResult result{reinterpret_cast<const char*>(glGetString(GL_RENDERER)), {}, Image(start.size)};
  if (!result.name.starts_with("llvmpipe")) return std::nullopt;
  const std::vector<GlPart> submeshes = upload_scene(*start.scene);
  GlSplats splats(*start.scene);
  for (int frame = 0; frame <= frames; ++frame) {
    const Stopwatch watch;
    const Camera camera = orbited(start.camera, start.settings.up, 2 * kPi * frame / frames);
    draw_frame(submeshes, start, camera);
    splats.draw(camera, start.size);
    if (frame > 0) result.frame_ms.push_back(watch.elapsed_ms());
  }
  for (int y = 0; y < start.size.y; ++y)
    glReadPixels(0, start.size.y - 1 - y, start.size.x, 1, GL_RGBA, GL_UNSIGNED_BYTE, result.last_image.row(y));
  return result;
}

}  // namespace durer::benchmark

#else

std::optional<durer::benchmark::PeerResult> durer::benchmark::time_llvmpipe(const RenderRequest& /*start*/,
                                                                            int /*frames*/) {
  return std::nullopt;
}

#endif
