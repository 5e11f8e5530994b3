#pragma once

namespace physiolens::h264 {

// While this is on, every H.264 decoder of the module gives up on each slice after its header. It still takes in the
// stream's parameters and hands out pictures in their true order, but they are marked as damaged and hold anything.
void DecodeHeadersOnly(bool on);

}  // namespace physiolens::h264
