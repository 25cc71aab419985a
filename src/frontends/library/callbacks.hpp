#pragma once

#include "case/settings/settings.hpp"
#include "fluctus/solver.hpp"
#include "studies/setup/context.hpp"

namespace fluctus {

/// Passes a solve's steps and notes on to the library's user.
class Callbacks : public Listener {
 public:
  Callbacks(OnStep on_step, OnNote on_note, OnWait on_wait = {})
      : on_step_(std::move(on_step)), on_note_(std::move(on_note)), on_wait_(std::move(on_wait)) {}
  bool goes_on() override { return !on_wait_ || on_wait_(); }
  bool step(const Step& step) override { return !on_step_ || on_step_(step); }
  void note(const std::string& text) override {
    if (on_note_) on_note_(text);
  }

 private:
  OnStep on_step_;
  OnNote on_note_;
  OnWait on_wait_;
};

inline Settings without_mesh(Settings settings) {
  settings.mesh_file.clear();
  settings.mesh = {};
  return settings;
}

}  // namespace fluctus
