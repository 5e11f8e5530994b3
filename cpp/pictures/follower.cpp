#include "pictures/follower.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "flow/turn.h"
#include "pictures/matching.h"
#include "vision/quad.h"

namespace physiolens::pictures {
namespace {

constexpr int kMaxHeldFrames = 31;
constexpr int kSearchSide = 800;  // SIFT takes about 250 bytes for each pixel of what it searches.
constexpr int kSearchFeatures = 2000;
constexpr int kSearchesPerCloseLook = 3;
constexpr int kFramesToSearchAfterLoss = 2;
constexpr double kSameShape = 0.03;  // How far the aspect ratios of slides may differ.

cv::Point2d Middle(const Fix& fix) {
  cv::Point2d sum;
  for (const cv::Point2d& point : fix.support) sum += point;
  return sum / static_cast<double>(fix.support.size());
}

bool Covers(const Fix& fix, cv::Size picture, cv::Point2d undistorted) {
  const cv::Vec3d point = fix.to_frame.inv() * cv::Vec3d(undistorted.x, undistorted.y, 1);
  return point[2] > 0 && cv::Rect2d({}, cv::Size2d(picture)).contains({point[0] / point[2], point[1] / point[2]});
}

// Whether two pictures are said to fill the same part of the frame. One that is a small part of the other is not.
bool SamePlace(const Fix& a, cv::Size size_a, const Fix& b, cv::Size size_b) {
  const double area_ratio = size_a.area() * a.scale * a.scale / (size_b.area() * b.scale * b.scale);
  return area_ratio > 0.5 && area_ratio < 2 && Covers(a, size_a, vision::Transform(b.to_frame, Middle(b))) &&
         Covers(b, size_b, vision::Transform(a.to_frame, Middle(a)));
}

// The parts of a frame in which to look for a picture that is too small to be found in the whole. People turn toward
// what they look at, so the middle comes first.
std::vector<cv::Rect> CloseLooks(cv::Size frame, bool all) {
  if (std::max(frame.width, frame.height) <= kSearchSide) return {};
  std::vector<cv::Rect> parts{{cv::Point(frame / 4), frame / 2}};
  const cv::Size size = frame * 3 / 5;
  for (const int corner : {0, 1, 2, 3}) {
    if (all)
      parts.emplace_back(cv::Point(corner % 2 * (frame.width - size.width), corner / 2 * (frame.height - size.height)),
                         size);
  }
  return parts;
}

}  // namespace

Follower::Follower(std::shared_ptr<const Gallery> gallery, const vision::Camera& camera, int search_interval)
    : gallery_(std::move(gallery)), camera_(camera), search_interval_(search_interval) {}

void Follower::Add(int index, const cv::Mat& grey) {
  if (held_.size() >= kMaxHeldFrames) ReleaseOldest();
  held_.push_back({vision::Pyramid(grey), {index, {}}});
  const int newest = static_cast<int>(held_.size()) - 1;
  if (newest > 0) {
    for (const auto& [picture, fix] : held_[newest - 1].found.fixes) {
      if (!Carry(picture, newest - 1, newest))
        frames_to_search_ = std::min(frames_to_search_, kFramesToSearchAfterLoss);
    }
  }
  newest_searched_ = --frames_to_search_ <= 0;
  if (newest_searched_) Search(false);
}

// The guesses are, in turn: the picture goes on moving as it did; it moves with the scene; it has stopped.
bool Follower::Carry(int picture, int from, int to) {
  const Fix& last = held_[from].found.fixes.at(picture);
  const auto attempt = [&](const cv::Matx33d& motion) {
    const cv::Point2d middle = vision::Transform(last.to_frame, Middle(last));
    const cv::Point2d way = camera_.Distort(vision::Transform(motion, middle)) - camera_.Distort(middle);
    return Refine((*gallery_)[picture], held_[to].pyramid, camera_, {motion * last.to_frame, last.blur, way});
  };
  std::optional<Fix> fix;
  const int before = 2 * from - to;
  if (before >= 0 && before < static_cast<int>(held_.size()) && held_[before].found.fixes.count(picture) > 0)
    fix = attempt(last.to_frame * held_[before].found.fixes.at(picture).to_frame.inv());
  if (!fix) {
    if (const auto turn = flow::FindTurn(held_[from].pyramid, held_[to].pyramid, camera_)) fix = attempt(turn->to_next);
  }
  if (!fix) fix = attempt(cv::Matx33d::eye());
  return fix && Admit(picture, std::move(*fix), held_[to]);
}

// Slides often share a template, so that several fit in one place. The one with the most evidence stays.
bool Follower::Admit(int picture, Fix fix, HeldFrame& frame) const {
  std::vector<int> beaten;
  for (const auto& [other, rival] : frame.found.fixes) {
    if (!SamePlace(fix, (*gallery_)[picture].size(), rival, (*gallery_)[other].size())) continue;
    if (rival.Evidence() >= fix.Evidence()) return false;
    beaten.push_back(other);
  }
  for (const int other : beaten) frame.found.fixes.erase(other);
  frame.found.fixes[picture] = std::move(fix);
  return true;
}

void Follower::AdmitNewest(int picture, Fix fix) {
  if (!Admit(picture, std::move(fix), held_.back())) return;
  int at = static_cast<int>(held_.size()) - 1;
  while (at > 0 && held_[at - 1].found.fixes.count(picture) == 0 && Carry(picture, at, at - 1)) --at;
}

// Tries each other picture of the same shape where one is now, which needs no features.
void Follower::TryRivals() {
  const std::map<int, Fix> shown = held_.back().found.fixes;
  for (const auto& [picture, fix] : shown) {
    const cv::Size2d size = (*gallery_)[picture].size();
    for (int other = 0; other < static_cast<int>(gallery_->size()); ++other) {
      const cv::Size2d other_size = (*gallery_)[other].size();
      if (held_.back().found.fixes.count(other) > 0 ||
          std::abs(other_size.aspectRatio() / size.aspectRatio() - 1) > kSameShape)
        continue;
      const cv::Matx33d resize = cv::Matx33d::diag({size.width / other_size.width, size.height / other_size.height, 1});
      std::optional<Fix> rival =
          Refine((*gallery_)[other], held_.back().pyramid, camera_, {fix.to_frame * resize, fix.blur, {}});
      if (rival) AdmitNewest(other, std::move(*rival));
    }
  }
}

void Follower::SearchPart(cv::Rect part) {
  const HeldFrame& frame = held_.back();
  if (frame.found.fixes.size() == gallery_->size()) return;
  const std::vector<Feature> features = FindFeatures(frame.pyramid, part, kSearchSide, kSearchFeatures);
  for (const bool slanted : {false, true}) {
    // Slanted views treble the work, which a search that has something to show is spared on most occasions.
    if (slanted && !frame.found.fixes.empty() && searches_ % kSearchesPerCloseLook != 0) return;
    for (int picture = 0; picture < static_cast<int>(gallery_->size()); ++picture) {
      if (frame.found.fixes.count(picture) > 0) continue;
      const Reference& reference = (*gallery_)[picture];
      for (const cv::Matx33d& guess : GuessPlaces(reference.Features(slanted), reference.size(), features, camera_)) {
        std::optional<Fix> fix = Refine(reference, frame.pyramid, camera_, {guess, {}, {}});
        if (!fix) continue;
        AdmitNewest(picture, std::move(*fix));
        break;
      }
    }
  }
}

void Follower::Search(bool thorough) {
  const cv::Size size = held_.back().pyramid.size();
  TryRivals();
  // With a picture in view, others are seldom new, and can be followed back over several intervals.
  const bool due = thorough || searches_ % kSearchesPerCloseLook == 0;
  if (due || held_.back().found.fixes.empty()) SearchPart({{}, size});
  if (due) {
    for (const cv::Rect& part : CloseLooks(size, thorough)) SearchPart(part);
  }
  ++searches_;
  frames_to_search_ = search_interval_;
}

void Follower::ReleaseOldest() {
  finished_.push_back(std::move(held_.front().found));
  held_.pop_front();
}

std::vector<FramePictures> Follower::Finish() {
  const bool single = held_.size() == 1;
  if (!held_.empty() && (single || !newest_searched_)) Search(single);
  while (!held_.empty()) ReleaseOldest();
  return std::exchange(finished_, {});
}

}  // namespace physiolens::pictures
