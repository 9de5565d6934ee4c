#include "system/kinds.hpp"

namespace rotcert::core {

Base periodic_base(const Keys& keys) {
  keys.allow({"values"});
  return {Cycle{}, {"w"}, {}, keys.constants(keys.get("values"))};
}

}  // namespace rotcert::core
