// Hash functions that give the same result on every platform. Baked files store them, so they must never change.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace durer {

/// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014): a one-to-one mix in which every bit affects every other.
constexpr std::uint64_t mix_bits(std::uint64_t x) {
  x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
  x = (x ^ x >> 27) * 0x94D049BB133111EB;
  return x ^ x >> 31;
}

/// Combines a word into a hash. Changing any one word always changes the result.
constexpr std::uint64_t hash_with(std::uint64_t hash, std::uint64_t word) {
  return mix_bits(hash + 0x9E3779B97F4A7C15 + word);
}

inline std::uint64_t hash_with(std::uint64_t hash, std::string_view bytes) {
  hash = hash_with(hash, bytes.size());
  for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
    std::memcpy(&word, bytes.data(), sizeof word);
    hash = hash_with(hash, word);
  }
  for (const char byte : bytes) hash = hash_with(hash, static_cast<unsigned char>(byte));
  return hash;
}

/// Returns the bytes of an array of objects, which must have no padding.
template <class T>
std::string_view bytes_of(const T* objects, std::size_t count = 1) {
  return {reinterpret_cast<const char*>(objects), count * sizeof(T)};
}

}  // namespace durer
