#include "system/kinds.hpp"

namespace rotcert::core {

Base periodic_base(const Keys& keys) {
  keys.allow({"values"});
  return {Cycle{}, equally_likely(keys.constants(keys.get("values"))), {"w"}};
}

}  // namespace rotcert::core
