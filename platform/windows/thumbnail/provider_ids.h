// The identifiers by which Explorer finds the thumbnail provider.
#pragma once

#ifdef _WIN32
#include <windows.h>

namespace durer::thumbnail {

inline constexpr CLSID kProviderClass{0x6B1D4F52, 0x93C7, 0x4A0E, {0xB5, 0xD8, 0x2F, 0x7C, 0x41, 0xE9, 0xA3, 0x06}};
inline constexpr const wchar_t* kProviderClassText = L"{6B1D4F52-93C7-4A0E-B5D8-2F7C41E9A306}";
/// The interface id of IThumbnailProvider.
inline constexpr const wchar_t* kThumbnailHandler = L"{E357FCCD-A995-4576-B01F-234630154E96}";

}  // namespace durer::thumbnail
#endif
