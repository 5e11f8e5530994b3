#include "layout/adjustment.h"

#include <ceres/jet.h>
#include <ceres/tiny_solver.h>

#include <array>
#include <cmath>

namespace physiolens::layout {
namespace {

constexpr int kViewSize = 8;
constexpr int kSquareSize = 4;
constexpr int kSightingRows = 8;
constexpr int kStrainRows = 2;
constexpr int kMaxIterations = 25;
constexpr double kSettledPx2 = 1e-5;
// The corners of a square, in halves of its side: along it, and at a right angle to it.
constexpr std::array<std::array<double, 2>, 4> kCorners{{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}}};

using Jet = ceres::Jet<double, kViewSize + kSquareSize>;
using Homography = std::array<Jet, kViewSize>;  // Row by row, with the last entry 1.

template <typename T>
std::array<T, 2> StrainOf(const T* h) {
  const T across = h[0] * h[0] + h[3] * h[3] + h[6] * h[6];
  const T down = h[1] * h[1] + h[4] * h[4] + h[7] * h[7];
  const T mixed = h[0] * h[1] + h[3] * h[4] + h[6] * h[7];
  return {(across - down) / (across + down), 2.0 * mixed / (across + down)};
}

// The errors of one view as a function of its homography, in the form that TinySolver takes.
class ViewProblem {
 public:
  using Scalar = double;
  enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Eigen::Dynamic };  // NOLINT(performance-enum-size)

  // The homography starts from the middle of the markers, which is never on the horizon.
  ViewProblem(const View& view, const std::map<int, Square>& squares, double rigidity)
      : view_(view), squares_(squares), rigidity_(rigidity) {
    for (const Sighting& one : view.sightings)
      origin_ += squares.at(one.marker).centre / static_cast<double>(view.sightings.size());
  }

  [[nodiscard]] int NumResiduals() const {
    return kSightingRows * static_cast<int>(view_.sightings.size()) + kStrainRows;
  }
  [[nodiscard]] static int NumParameters() { return kViewSize; }

  [[nodiscard]] Eigen::VectorXd Parameters() const {
    const cv::Matx33d h = view_.to_rays * cv::Matx33d(1, 0, origin_.x, 0, 1, origin_.y, 0, 0, 1);
    return Eigen::Map<const Eigen::VectorXd>(h.val, kViewSize) / h(2, 2);
  }

  [[nodiscard]] cv::Matx33d ToRays(const Eigen::VectorXd& h) const {
    return cv::Matx33d(h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], 1) *
           cv::Matx33d(1, 0, -origin_.x, 0, 1, -origin_.y, 0, 0, 1);
  }

  // Each has its derivatives by the homography, and then by the square that it belongs to.
  [[nodiscard]] std::vector<Jet> Residuals(const double* parameters) const {
    Homography h;
    for (int i = 0; i < kViewSize; ++i) h[i] = Jet(parameters[i], i);
    std::vector<Jet> residuals;
    residuals.reserve(NumResiduals());
    for (const Sighting& sighting : view_.sightings) {
      const Square& square = squares_.at(sighting.marker);
      const Jet centre_x(square.centre.x - origin_.x, kViewSize), centre_y(square.centre.y - origin_.y, kViewSize + 1);
      const Jet side_x(square.side.x, kViewSize + 2), side_y(square.side.y, kViewSize + 3);
      const double weight = sighting.trust * sighting.pixels_per_ray;
      for (int k = 0; k < 4; ++k) {
        const auto [along, across] = kCorners[k];
        const Jet x = centre_x + along * side_x - across * side_y;
        const Jet y = centre_y + along * side_y + across * side_x;
        const Jet depth = h[6] * x + h[7] * y + 1.0;
        residuals.push_back(weight * ((h[0] * x + h[1] * y + h[2]) / depth - sighting.rays[k].x));
        residuals.push_back(weight * ((h[3] * x + h[4] * y + h[5]) / depth - sighting.rays[k].y));
      }
    }
    for (const Jet& strain : StrainOf(h.data())) residuals.push_back(rigidity_ * strain);
    return residuals;
  }

  bool operator()(const double* parameters, double* residuals, double* jacobian) const {
    const std::vector<Jet> all = Residuals(parameters);
    for (std::size_t row = 0; row < all.size(); ++row) {
      residuals[row] = all[row].a;
      for (int column = 0; jacobian != nullptr && column < kViewSize; ++column)
        jacobian[column * all.size() + row] = all[row].v[column];
    }
    return true;
  }

 private:
  const View& view_;
  const std::map<int, Square>& squares_;
  double rigidity_;
  cv::Point2d origin_;
};

template <typename Problem>
Eigen::VectorXd Solve(const Problem& problem) {
  ceres::TinySolver<Problem> solver;
  solver.options.max_num_iterations = kMaxIterations;
  solver.options.function_tolerance = kSettledPx2;
  solver.options.initial_trust_region_radius = 1e6;
  Eigen::VectorXd parameters = problem.Parameters();
  solver.Solve(problem, &parameters);
  return parameters;
}

// The errors of all views as a function of the squares alone. Each view is solved for the squares at hand, and what it
// could take up is projected out of the derivatives (Kaufman's variable projection, 1975). So the system stays as
// small as the layout, however many frames there are.
class LayoutProblem {
 public:
  using Scalar = double;
  enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Eigen::Dynamic };  // NOLINT(performance-enum-size)

  LayoutProblem(Model& model, double rigidity) : model_(model), rigidity_(rigidity) {
    for (const auto& [marker, square] : model.squares) {
      if (marker != model.squares.begin()->first) columns_.emplace(marker, NumParameters());
    }
  }

  [[nodiscard]] int NumParameters() const { return kSquareSize * static_cast<int>(columns_.size()); }
  [[nodiscard]] int NumResiduals() const {
    int count = 0;
    for (const View& view : model_.views) count += ViewProblem(view, model_.squares, rigidity_).NumResiduals();
    return count;
  }

  [[nodiscard]] Eigen::VectorXd Parameters() const {
    Eigen::VectorXd parameters(NumParameters());
    for (const auto& [marker, column] : columns_) {
      const Square& square = model_.squares.at(marker);
      parameters.segment<kSquareSize>(column) << square.centre.x, square.centre.y, square.side.x, square.side.y;
    }
    return parameters;
  }

  [[nodiscard]] std::map<int, Square> Squares(const double* p) const {
    std::map<int, Square> squares = model_.squares;
    for (const auto& [marker, at] : columns_) squares[marker] = {{p[at], p[at + 1]}, {p[at + 2], p[at + 3]}};
    return squares;
  }

  // The solver asks for derivatives only where it has accepted a step, and only then are the views kept.
  bool operator()(const double* parameters, double* residuals, double* jacobian) const {
    const std::map<int, Square> squares = Squares(parameters);
    Eigen::Map<Eigen::MatrixXd> derivatives(jacobian, NumResiduals(), NumParameters());
    int first = 0;
    for (View& view : model_.views) {
      const ViewProblem problem(view, squares, rigidity_);
      const Eigen::VectorXd homography = Solve(problem);
      const std::vector<Jet> rows = problem.Residuals(homography.data());
      for (std::size_t i = 0; i < rows.size(); ++i) residuals[first + i] = rows[i].a;
      if (jacobian != nullptr) {
        view.to_rays = problem.ToRays(homography);
        derivatives.middleRows(first, problem.NumResiduals()) = Projected(view, rows);
      }
      first += problem.NumResiduals();
    }
    return true;
  }

 private:
  [[nodiscard]] Eigen::MatrixXd Projected(const View& view, const std::vector<Jet>& rows) const {
    const auto count = static_cast<int>(rows.size());
    Eigen::MatrixXd by_view(count, kViewSize);
    Eigen::MatrixXd by_squares = Eigen::MatrixXd::Zero(count, NumParameters());
    for (int row = 0; row < count; ++row) {
      by_view.row(row) = rows[row].v.head<kViewSize>();
      if (row >= count - kStrainRows) continue;
      const auto column = columns_.find(view.sightings[row / kSightingRows].marker);
      if (column != columns_.end())
        by_squares.block<1, kSquareSize>(row, column->second) = rows[row].v.tail<kSquareSize>();
    }
    const Eigen::MatrixXd normal = by_view.transpose() * by_view;
    const Eigen::MatrixXd taken_up = normal.ldlt().solve(Eigen::MatrixXd(by_view.transpose() * by_squares));
    return by_squares - by_view * taken_up;
  }

  Model& model_;
  double rigidity_;
  std::map<int, int> columns_;  // Where each free square's parameters start.
};

}  // namespace

vision::Quad Square::Corners() const {
  vision::Quad corners;
  for (int k = 0; k < 4; ++k)
    corners[k] = centre + side * kCorners[k][0] + cv::Point2d(-side.y, side.x) * kCorners[k][1];
  return corners;
}

Square Square::Nearest(const vision::Quad& corners) {
  const cv::Point2d across = corners[1] - corners[0] + corners[2] - corners[3];
  const cv::Point2d down = corners[3] - corners[0] + corners[2] - corners[1];
  return {vision::Mean(corners), (across + cv::Point2d(down.y, -down.x)) / 4};
}

double View::ErrorPx(const Sighting& sighting, const Square& square) const {
  const vision::Quad corners = square.Corners();
  double squared = 0;
  for (int k = 0; k < 4; ++k)
    squared += std::pow(cv::norm(vision::Transform(to_rays, corners[k]) - sighting.rays[k]), 2);
  return std::isfinite(squared) ? sighting.pixels_per_ray * std::sqrt(squared / 4) : HUGE_VAL;
}

double View::Strain() const {
  const auto [stretch, shear] = StrainOf(to_rays.val);
  return std::hypot(stretch, shear);
}

void Adjust(Model& model, double rigidity) {
  if (model.squares.size() > 1) {
    const LayoutProblem problem(model, rigidity);
    model.squares = problem.Squares(Solve(problem).data());
  }
  for (View& view : model.views) {
    const ViewProblem problem(view, model.squares, rigidity);
    view.to_rays = problem.ToRays(Solve(problem));
  }
}

}  // namespace physiolens::layout
