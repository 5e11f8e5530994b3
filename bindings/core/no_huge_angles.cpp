// The C library's sine, cosine and tangent carry 5 kB of code and digits of π for angles of over a million radians.
// The core's only angle is below a right angle, so cmake/core.cmake has the linker put this in their place.
#include <cstdlib>

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker chooses the name.
extern "C" int __wrap___rem_pio2_large(double* /*x*/, double* /*y*/, int /*e0*/, int /*nx*/, int /*precision*/) {
  std::abort();
}
