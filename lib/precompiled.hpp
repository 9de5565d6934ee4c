#pragma once

// The heavy headers that nearly every source reads. They take most of its compile time unless precompiled.
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <variant>

#include "arithmetic/interval.hpp"
