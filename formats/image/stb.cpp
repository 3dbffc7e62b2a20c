// The one place where stb's implementations are compiled.
#include <new>

// stb_image_write asserts that its buffers could grow, and would otherwise write through a null pointer.
#define STBIW_ASSERT(condition) ((condition) ? static_cast<void>(0) : throw std::bad_alloc())
#define STBI_NO_STDIO
#define STBI_NO_PIC
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb_image.h>
#include <stb_image_write.h>
