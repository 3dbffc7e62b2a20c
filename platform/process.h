#pragma once

#include <string>
#include <vector>

namespace durer::platform {

/// Makes standard output carry bytes unchanged, and returns the arguments after the program's name, in UTF-8.
std::vector<std::string> start_process(int argc, char** argv);

/// The processors that this process may run on, which in a container can be fewer than the machine has.
int usable_processors();

/// Asks for huge pages, where the system gives them on request. In a virtual machine, the faults of ordinary pages can
/// take longer than filling them.
void prefer_huge_pages(void* memory, std::size_t bytes);

}  // namespace durer::platform
