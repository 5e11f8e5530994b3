// apriltag uses what malloc returns unchecked, and in WebAssembly a null pointer is valid memory. So cmake/vision.cmake
// has it call these, which report a failure as `new` does.
#include <cstdlib>
#include <new>

namespace {

void* Checked(void* memory, bool wanted) {
  if (memory != nullptr || !wanted) return memory;
  if (const std::new_handler report = std::get_new_handler()) report();
  std::abort();
}

}  // namespace

extern "C" {

void* checked_malloc(std::size_t size) { return Checked(std::malloc(size), size > 0); }

void* checked_calloc(std::size_t count, std::size_t size) {
  return Checked(std::calloc(count, size), count > 0 && size > 0);
}

void* checked_realloc(void* memory, std::size_t size) { return Checked(std::realloc(memory, size), size > 0); }
}
