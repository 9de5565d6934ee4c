#include "job/watch.hpp"

#include <utility>

namespace rotcert::core {
namespace {

constexpr std::size_t units_between_looks = 4096;

thread_local const Watch* innermost = nullptr;
thread_local std::size_t spent = 0;

}  // namespace

Watch::Watch(Look look) : look_(std::move(look)), outer_(std::exchange(innermost, this)) {}

Watch::~Watch() { innermost = outer_; }

void Watch::spend(std::size_t units) {
  if ((spent += units) < units_between_looks) return;
  spent = 0;
  if (innermost != nullptr && innermost->look_) innermost->look_();
}

Watch::Look Watch::current() { return innermost != nullptr ? innermost->look_ : Look(); }

}  // namespace rotcert::core
