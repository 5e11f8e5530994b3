// The other side is ts/crt/film/miniature.ts.
#include "abi.h"
#include "records/picture.h"
#include "records/skin.h"

namespace physiolens {
extern "C" {

void PL_EXPORT(pl_shrink)(const double* picture, const double* blocks, std::uint16_t* out) {
  skin::Shrink(records::Read<records::CorePicture>(picture), records::Read<records::Blocks>(blocks), out);
}
}
}  // namespace physiolens
