// The other side is ts/crt/film/follow.ts.
#include "abi.h"
#include "records/skin.h"

namespace physiolens {
extern "C" {

skin::Follower* PL_EXPORT(pl_open_follower)(const double* start, const double* anchor_frame) {
  auto [times, anchor, centre, radius] = records::Read<records::FollowerStart>(start);
  return new skin::Follower(std::move(times), anchor, records::Read<records::Miniature>(anchor_frame), centre, radius);
}

void PL_EXPORT(pl_follower_track)(skin::Follower* follower, int index, const double* frame) {
  follower->Track(index, records::Read<records::Miniature>(frame));
}

void PL_EXPORT(pl_follower_place)(skin::Follower* follower, const double* placement) {
  follower->Place(records::Read<records::Placement>(placement));
}

void PL_EXPORT(pl_follower_sample)(skin::Follower* follower, int index, const double* frame) {
  follower->Sample(index, records::Read<records::Miniature>(frame));
}

const double* PL_EXPORT(pl_follower_timing)(const skin::Follower* follower, const double* hold) {
  return records::Result<records::PressTiming>(follower->TimingOf(records::Read<records::Hold>(hold)));
}

const double* PL_EXPORT(pl_follower_reference)(skin::Follower* follower) {
  return records::Result<records::Reference>(follower->ChooseReference());
}

const double* PL_EXPORT(pl_follower_read)(const skin::Follower* follower, int index) {
  return records::Result<records::SkinReading>(follower->Read(index));
}
}
}  // namespace physiolens
