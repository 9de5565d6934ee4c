#include "system/kinds.hpp"

namespace rotcert::core {

Base expanding_base(const Keys& keys) {
  keys.allow({"factor"});
  return {Expanding{keys.whole_number(keys.get("factor"), 2, limits::pieces)}, lebesgue(1), {"w"}};
}

}  // namespace rotcert::core
