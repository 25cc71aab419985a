#pragma once

namespace fluctus {

/// While one lives, this thread may share the work of a set-up among so many. No result depends on their number.
class SpareThreads {
 public:
  explicit SpareThreads(int threads);
  ~SpareThreads();
  SpareThreads(const SpareThreads&) = delete;
  SpareThreads& operator=(const SpareThreads&) = delete;

  /// 1 if none lives, and within a parallel loop.
  static int count();

 private:
  int before_;
};

}  // namespace fluctus
