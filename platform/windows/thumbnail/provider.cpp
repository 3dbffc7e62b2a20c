// The COM server that gives Explorer the thumbnails of models.
#ifdef _WIN32
#include <windows.h>
// These need the header above.
#include <propsys.h>
#include <thumbcache.h>

#include <atomic>
#include <new>

#include "platform/windows/thumbnail/provider_ids.h"
#include "platform/windows/thumbnail/render.h"

namespace durer::thumbnail {
namespace {

/// The library may be unloaded while this is 0.
std::atomic<long> objects_and_locks = 0;

/// Counts the references to an object that has these interfaces.
template <class First, class... Others>
class ComObject : public First, public Others... {
 public:
  ComObject() { ++objects_and_locks; }
  virtual ~ComObject() { --objects_and_locks; }

  STDMETHODIMP QueryInterface(REFIID wanted, void** result) override {
    if (result == nullptr) return E_POINTER;
    *result = wanted == __uuidof(IUnknown) || wanted == __uuidof(First) ? static_cast<First*>(this) : nullptr;
    ((*result = wanted == __uuidof(Others) ? static_cast<Others*>(this) : *result), ...);
    if (*result == nullptr) return E_NOINTERFACE;
    AddRef();
    return S_OK;
  }
  STDMETHODIMP_(ULONG) AddRef() override { return ++references_; }
  STDMETHODIMP_(ULONG) Release() override {
    const ULONG left = --references_;
    if (left == 0) delete this;
    return left;
  }

 private:
  std::atomic<ULONG> references_ = 1;
};

template <class Object>
HRESULT create(REFIID wanted, void** result) {
  auto* object = new (std::nothrow) Object;
  if (object == nullptr) return E_OUTOFMEMORY;
  const HRESULT status = object->QueryInterface(wanted, result);
  object->Release();
  return status;
}

/// It takes a path and not a stream, because a model's textures lie beside it.
class Provider final : public ComObject<IThumbnailProvider, IInitializeWithFile> {
 public:
  STDMETHODIMP Initialize(LPCWSTR path, DWORD /*mode*/) override try {
    if (path == nullptr) return E_POINTER;
    if (!model_.empty()) return HRESULT_FROM_WIN32(ERROR_ALREADY_INITIALIZED);
    model_ = path;
    return S_OK;
  } catch (const std::exception&) {
    return E_OUTOFMEMORY;
  }

  STDMETHODIMP GetThumbnail(UINT side, HBITMAP* bitmap, WTS_ALPHATYPE* alpha) override try {
    if (bitmap == nullptr || alpha == nullptr) return E_POINTER;
    *bitmap = nullptr;
    *alpha = WTSAT_ARGB;
    if (model_.empty()) return E_UNEXPECTED;
    *bitmap = render(model_, side);
    return *bitmap != nullptr ? S_OK : E_FAIL;
  } catch (const std::exception&) {
    return E_FAIL;
  }

 private:
  std::filesystem::path model_;
};

class ProviderFactory final : public ComObject<IClassFactory> {
 public:
  STDMETHODIMP CreateInstance(IUnknown* outer, REFIID wanted, void** result) override {
    return outer != nullptr ? CLASS_E_NOAGGREGATION : create<Provider>(wanted, result);
  }
  STDMETHODIMP LockServer(BOOL locks) override {
    objects_and_locks += locks != 0 ? 1 : -1;
    return S_OK;
  }
};

}  // namespace
}  // namespace durer::thumbnail

STDAPI DllGetClassObject(REFCLSID id, REFIID wanted, void** result) {
  using namespace durer::thumbnail;
  return id == kProviderClass ? create<ProviderFactory>(wanted, result) : CLASS_E_CLASSNOTAVAILABLE;
}

STDAPI DllCanUnloadNow() { return durer::thumbnail::objects_and_locks == 0 ? S_OK : S_FALSE; }
#endif
