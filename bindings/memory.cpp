// Allocation, which every module has.
#include <cstdlib>
#include <new>

#include "abi.h"

extern "C" {

// Throws in JavaScript, so that running out of memory is reported as that and not as a trap.
[[noreturn]] void PL_IMPORT(out_of_memory)();

void* PL_EXPORT(pl_allocate)(std::size_t size) { return std::malloc(size); }

void PL_EXPORT(pl_free)(void* pointer) { std::free(pointer); }
}

namespace {

__attribute__((constructor)) void ReportFailedAllocations() { std::set_new_handler(out_of_memory); }

}  // namespace
