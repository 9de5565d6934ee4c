#pragma once

#include <cstddef>
#include <functional>

namespace rotcert::core {

/// Calls `task` for each index below `count`, on the threads of the running job and in the default
/// floating-point environment. The first exception ends the loop and is thrown again.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace rotcert::core
