#include "cli/funnel.hpp"

#include <thread>
#include <utility>

namespace rotcert::cli {

void Funnel::run(const std::function<void()>& work) {
  std::packaged_task<void()> whole(work);
  const std::jthread worker([&] {
    whole();
    post({});
  });
  for (auto task = take(); task.valid(); task = take()) task();
  whole.get_future().get();
}

void Funnel::call(const std::function<void()>& task) {
  std::packaged_task<void()> packaged(task);
  std::future<void> done = packaged.get_future();
  post(std::move(packaged));
  done.get();
}

void Funnel::post(std::packaged_task<void()> task) {
  const std::scoped_lock lock(mutex_);
  task_ = std::move(task);
  posted_.notify_one();
}

std::packaged_task<void()> Funnel::take() {
  std::unique_lock lock(mutex_);
  posted_.wait(lock, [&] { return task_.has_value(); });
  return std::exchange(task_, std::nullopt).value();
}

}  // namespace rotcert::cli
