#pragma once

#include "image/picture.h"
#include "record.h"

namespace physiolens {

// The other side is writePicture in ts/media/picture/core-picture.ts.
inline Picture ReadPicture(RecordReader& in) {
  Picture picture;
  picture.colour = {static_cast<ColourModel>(in.Integer()), in.Integer(), in.Flag(), in.Number(), in.Number()};
  for (Component& component : picture.components) {
    component = {in.Pointer<std::uint8_t>(), in.Integer(), in.Integer(), in.Integer(), in.Integer(), in.Integer()};
  }
  return picture;
}

}  // namespace physiolens
