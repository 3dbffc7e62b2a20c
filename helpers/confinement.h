// The limits that a helper places on its own process.
#pragma once

#include <cstdio>

namespace durer::helper {

/// Libraries print to standard output, so this returns a private copy of it for the protocol, and redirects the
/// original to standard error. Returns null if a person has started the program in a terminal.
std::FILE* take_standard_output();

/// Limits the process to half of the machine's memory, and makes it exit silently if it crashes.
void limit_own_process();

/// From here on, no library can open a file or a socket of its own accord. Windows has no such limit; there, assimp
/// keeps to the files that it is handed because all its readers go through one interface.
void forbid_opening();

}  // namespace durer::helper
