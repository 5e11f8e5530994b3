#include "codec/ffmpeg.h"

#include <cstdio>

namespace physiolens {
namespace {

std::string& Logged() {
  static std::string message;
  return message;
}

void Log(void* /*context*/, int level, const char* format, va_list arguments) {
  if (level > AV_LOG_ERROR || !Logged().empty()) return;
  char line[200];
  std::vsnprintf(line, sizeof line, format, arguments);
  Logged() = line;
}

}  // namespace

void ResetLoggedError() {
  av_log_set_callback(Log);
  Logged().clear();
}

const std::string& LoggedError() { return Logged(); }

}  // namespace physiolens
