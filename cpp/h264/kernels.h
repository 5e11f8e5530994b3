#pragma once

extern "C" {
#include <libavcodec/h264chroma.h>
#include <libavcodec/h264dsp.h>
#include <libavcodec/h264qpel.h>
}

// SIMD versions of the loops that H.264 decoding spends most time in, written from the equations of ITU-T H.264. FFmpeg
// has none for WebAssembly. Each function puts them into one of FFmpeg's tables; install.cpp has the linker call them.
// They give exactly FFmpeg's own results on conforming streams.
namespace physiolens::h264 {

// Fills the whole table, at any bit depth.
void UseLumaPrediction(H264QpelContext& table, int bit_depth);

// These replace entries of a table that FFmpeg has filled for 8 bits.
void UseChromaPrediction(H264ChromaContext& table);
void UseWeighting(H264DSPContext& table);
void UseDeblocking(H264DSPContext& table, bool chroma_420);
void UseTransforms(H264DSPContext& table, bool chroma_420);

}  // namespace physiolens::h264
