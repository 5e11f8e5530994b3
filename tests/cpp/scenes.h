#pragma once

#include <opencv2/core.hpp>
#include <opencv2/imgproc.hpp>

#include "vision/quad.h"

// Paints cells over a quad, each pixel as the mean of 4×4 samples. `margin` cells lie outside the quad on each side.
inline void PaintCells(cv::Mat& grey, const cv::Mat_<std::uint8_t>& cells, int margin,
                       const physiolens::vision::Quad& quad) {
  const auto side = static_cast<float>(cells.cols - 2 * margin);
  const std::vector<cv::Point2f> square{{0, 0}, {side, 0}, {side, side}, {0, side}};
  const std::vector<cv::Point2f> corners(quad.begin(), quad.end());
  const cv::Matx33d to_cells = cv::getPerspectiveTransform(corners, square);
  const double* h = to_cells.val;
  const cv::Rect box = cv::boundingRect(corners);
  const cv::Rect area = (box - cv::Point(box.size() / 2) + box.size()) & cv::Rect({}, grey.size());
  for (int y = area.y; y < area.br().y; ++y) {
    std::uint8_t* row = grey.ptr(y);
    for (int x = area.x; x < area.br().x; ++x) {
      int sum = 0;
      for (int sample = 0; sample < 16; ++sample) {
        const double u = x - 0.375 + 0.25 * (sample & 3);
        const double v = y - 0.375 + 0.25 * (sample >> 2);
        const double w = h[6] * u + h[7] * v + h[8];
        const int column = cvFloor((h[0] * u + h[1] * v + h[2]) / w) + margin;
        const int line = cvFloor((h[3] * u + h[4] * v + h[5]) / w) + margin;
        sum += column >= 0 && line >= 0 && column < cells.cols && line < cells.rows ? cells(line, column) : row[x];
      }
      row[x] = static_cast<std::uint8_t>(sum / 16);
    }
  }
}

inline double CornerError(const physiolens::vision::Quad& a, const physiolens::vision::Quad& b) {
  double worst = 0;
  for (int i = 0; i < 4; ++i) worst = std::max(worst, cv::norm(a[i] - b[i]));
  return worst;
}

// Random blobs of about `grain_px`, over the whole range of levels.
inline cv::Mat Texture(cv::Size size, int seed, double grain_px) {
  cv::Mat noise(size, CV_32F);
  cv::RNG(seed).fill(noise, cv::RNG::UNIFORM, 0, 1);
  cv::GaussianBlur(noise, noise, {}, grain_px);
  cv::Mat grey;
  cv::normalize(noise, grey, 0, 255, cv::NORM_MINMAX, CV_8U);
  return grey;
}
