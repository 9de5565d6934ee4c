#include "method/search/float_transform.hpp"
#include <fftw3.h>
#include <bit>
#include <map>
#include <memory>
#include <mutex>

namespace rotcert::core {
namespace {

constexpr std::size_t most_plans = 256;

fftw_complex* raw_data(Field& field) { return std::bit_cast<fftw_complex*>(field.data()); }

// FFTW's planner is for one thread at a time. Estimated plans, unlike measured ones, are the same in every run.
std::shared_ptr<fftw_plan_s> plan_for(const std::vector<int>& shape, int count, int sign, Field& field) {
  static std::recursive_mutex planning;
  static std::map<std::tuple<std::vector<int>, int, int>, std::shared_ptr<fftw_plan_s>> plans;
  const std::scoped_lock lock(planning);
  if (plans.size() > most_plans) plans.clear();
  std::shared_ptr<fftw_plan_s>& plan = plans[{shape, count, sign}];
  if (plan) return plan;
  const int distance = static_cast<int>(field.size()) / count;
  plan.reset(fftw_plan_many_dft(static_cast<int>(shape.size()), shape.data(), count, raw_data(field), nullptr,
                                1, distance, raw_data(field), nullptr, 1, distance, sign, FFTW_ESTIMATE),
             [](fftw_plan old) {
               const std::scoped_lock ending(planning);
               fftw_destroy_plan(old);
             });
  return plan;
}

}  // namespace

void transform_in_place(Field& field, const std::vector<int>& shape, int count, int sign) {
  fftw_execute_dft(plan_for(shape, count, sign, field).get(), raw_data(field), raw_data(field));
}

}  // namespace rotcert::core
