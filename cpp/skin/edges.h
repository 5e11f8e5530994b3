#pragma once

#include <array>
#include <vector>

#include "skin/alignment.h"
#include "skin/miniature.h"

namespace physiolens::skin {

// A pixel at which a picture changes steeply.
struct Edge {
  int x;
  int y;
  int channel;     // The one that changes most.
  float normal_x;  // The unit vector toward the brighter side.
  float normal_y;
  float slope;   // Of the logarithm, for each pixel.
  float weight;  // How much it counts as evidence, from 0 to 1.
};
using Edges = std::vector<Edge>;

double WeightOf(const Edges& edges);
// Unlike the weight, this is little for many faint edges.
double ContrastOf(const Edges& edges);
Edges Near(const Edges& edges, Point centre, double reach);
// Without the specks that noise and fine texture leave.
Edges Connected(const Edges& edges, int width, int height);

// The edges of one frame. Unlike its levels, they do not change with exposure, and hardly under a soft shadow.
class EdgeMap {
 public:
  explicit EdgeMap(const std::array<Plane, 3>& log_levels);

  const Edges& edges() const { return edges_; }

  // Those of another frame's edges that this frame lacks, or has, within `leeway` pixels of where `motion` takes them.
  // An edge that it takes out of the picture is in neither.
  Edges Lacking(const Edges& others, const Motion& motion, int leeway) const;
  Edges Having(const Edges& others, const Motion& motion, int leeway) const;

 private:
  float SteepestLike(const Edge& edge, const Motion& motion, int leeway) const;

  std::array<Plane, 3> slope_x_;
  std::array<Plane, 3> slope_y_;
  Edges edges_;
};

}  // namespace physiolens::skin
