#pragma once

#include <map>
#include <opencv2/core.hpp>
#include <optional>
#include <vector>

#include "pictures/features.h"
#include "vision/pyramid.h"

namespace physiolens::pictures {

// A picture that is sought. What the search needs of it is worked out on first use.
class Reference {
 public:
  explicit Reference(const cv::Mat& grey) : pyramid_(grey) {}

  [[nodiscard]] const vision::Pyramid& pyramid() const { return pyramid_; }
  [[nodiscard]] cv::Size size() const { return pyramid_.size(); }

  // With `slanted`, also those of views from the side.
  [[nodiscard]] const std::vector<Feature>& Features(bool slanted) const;

  // Places that have texture in two directions at a level of the pyramid, in the picture's own pixels. They are spread
  // over all of the picture that has any, and the best come first.
  [[nodiscard]] const std::vector<cv::Point2d>& Corners(int level) const;

 private:
  vision::Pyramid pyramid_;
  mutable std::optional<std::vector<Feature>> upright_features_, all_features_;
  mutable std::map<int, std::vector<cv::Point2d>> corners_;
};

}  // namespace physiolens::pictures
