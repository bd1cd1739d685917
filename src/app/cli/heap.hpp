#pragma once

#include <filesystem>
#include <thread>

// Page faults would take up to a third of a command's time. All of this is only advice, and must come before any thread
// starts.
namespace arcpost::cli {

/// Has the allocator keep what is freed, and not hand it back only to ask for it again.
void keep_freed_memory();

/// Asks for the heap in huge pages. The thread that it returns clears the first of them while the file is read. A
/// program is streamed, so its size matters less than a design's.
[[nodiscard]] std::jthread prepare_heap_for(const std::filesystem::path& file, bool is_streamed);

}  // namespace arcpost::cli
