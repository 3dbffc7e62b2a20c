// Drives the thumbnail provider through COM, as Explorer does.
#ifdef _WIN32
#include <windows.h>
// These need the header above.
#include <propsys.h>
#include <thumbcache.h>

#include <doctest/doctest.h>

#include "platform/windows/thumbnail/provider_ids.h"
#include "tests/support/basics.h"
#include "tests/support/folder.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

namespace fs = std::filesystem;

template <class Function>
Function* exported(HMODULE library, const char* name) {
  return reinterpret_cast<Function*>(reinterpret_cast<void*>(GetProcAddress(library, name)));
}

/// Returns an empty image if the provider reports a failure.
Image thumbnail_from(IClassFactory& factory, const fs::path& model) {
  IInitializeWithFile* file = nullptr;
  IThumbnailProvider* provider = nullptr;
  REQUIRE(factory.CreateInstance(nullptr, IID_PPV_ARGS(&file)) == S_OK);
  REQUIRE(file->Initialize(model.c_str(), STGM_READ) == S_OK);
  REQUIRE(file->QueryInterface(IID_PPV_ARGS(&provider)) == S_OK);
  HBITMAP bitmap = nullptr;
  WTS_ALPHATYPE alpha = WTSAT_UNKNOWN;
  const HRESULT status = provider->GetThumbnail(96, &bitmap, &alpha);
  provider->Release();
  file->Release();
  if (status != S_OK) return {};

  BITMAP facts{};
  GetObjectW(bitmap, sizeof facts, &facts);
  CHECK((alpha == WTSAT_ARGB && facts.bmBitsPixel == 32));
  Image image({facts.bmWidth, facts.bmHeight});
  for (int i = 0; i < image.width() * image.height(); ++i) {
    const RGBQUAD pixel = static_cast<const RGBQUAD*>(facts.bmBits)[i];
    image.at(i % image.width(), i / image.width()) =
        pack_rgba(pixel.rgbRed, pixel.rgbGreen, pixel.rgbBlue, pixel.rgbReserved);
  }
  DeleteObject(bitmap);
  return image;
}

Image thumbnail_through(const fs::path& library_path, const fs::path& model) {
  const HMODULE library = LoadLibraryW(library_path.c_str());
  REQUIRE(library != nullptr);
  IClassFactory* factory = nullptr;
  REQUIRE(exported<decltype(DllGetClassObject)>(library, "DllGetClassObject")(thumbnail::kProviderClass,
                                                                              IID_PPV_ARGS(&factory)) == S_OK);
  Image image = thumbnail_from(*factory, model);
  const auto can_unload = exported<decltype(DllCanUnloadNow)>(library, "DllCanUnloadNow");
  CHECK(can_unload() == S_FALSE);
  factory->Release();
  CHECK(can_unload() == S_OK);
  FreeLibrary(library);
  return image;
}

fs::path built_file(const char* name) { return fs::path(durer_program()).replace_filename(name).make_preferred(); }

fs::path red_cube(const Folder& folder) {
  folder.write("w\xC3\xBCrfel & co.usda", "#usda 1.0\ndef Cube 'a' { color3f[] primvars:displayColor = [(1, 0, 0)] }");
  return folder.path("w\xC3\xBCrfel & co.usda");
}

void check_red_cube(const Image& image) {
  REQUIRE(image.size() == ivec2(96));
  const vec4 middle = unpack_rgba(image.at(48, 48));
  CHECK((middle.r > middle.b + 0.3F && middle.a == 1 && channel_of(image.at(0, 0), 3) == 0));
}

TEST_CASE("a thumbnail shows the model on a transparent background, and a bad file gives none") {
  const Folder folder;
  check_red_cube(thumbnail_through(built_file("durer-thumbnail.dll"), red_cube(folder)));
  CHECK(thumbnail_through(built_file("durer-thumbnail.dll"), folder.write("bad.glb", "glTF")).width() == 0);
}

TEST_CASE("a program that hangs is ended, and gives no thumbnail") {
  const Folder folder;
  fs::copy_file(built_file("durer-thumbnail.dll"), folder.path("durer-thumbnail.dll"));
  fs::copy_file(built_file("hanging_program.exe"), folder.path("durer.exe"));
  CHECK(thumbnail_through(folder.path("durer-thumbnail.dll"), red_cube(folder)).width() == 0);
  CHECK(fs::remove(folder.path("durer.exe")));
}

// scripts/package-windows runs this after the installer.
TEST_CASE("the installed provider is found through the registry" * doctest::skip()) {
  std::array<wchar_t, 64> text{};
  DWORD bytes = sizeof text;
  const std::wstring key = std::wstring(L"SystemFileAssociations\\.usda\\ShellEx\\") + thumbnail::kThumbnailHandler;
  REQUIRE(RegGetValueW(HKEY_CLASSES_ROOT, key.c_str(), nullptr, RRF_RT_REG_SZ, nullptr, text.data(), &bytes) ==
          ERROR_SUCCESS);
  CLSID id{};
  IClassFactory* factory = nullptr;
  REQUIRE((SUCCEEDED(CoInitialize(nullptr)) && CLSIDFromString(text.data(), &id) == S_OK));
  REQUIRE(CoGetClassObject(id, CLSCTX_INPROC_SERVER, nullptr, IID_PPV_ARGS(&factory)) == S_OK);
  const Folder folder;
  check_red_cube(thumbnail_from(*factory, red_cube(folder)));
  factory->Release();
}

}  // namespace
}  // namespace durer::test
#endif
