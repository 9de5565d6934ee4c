#pragma once

#if __has_include(<flint/arb.h>)
#include <flint/arb.h>
#else
#include <arb.h>
#endif

namespace rotcert::test {

/// An Arb ball with an owner.
class Arb {
 public:
  Arb() { arb_init(&ball_); }
  explicit Arb(double value) : Arb() { arb_set_d(&ball_, value); }
  Arb(const Arb& other) : Arb() { arb_set(&ball_, &other.ball_); }
  Arb& operator=(const Arb&) = delete;
  ~Arb() { arb_clear(&ball_); }

  operator arb_ptr() { return &ball_; }
  operator arb_srcptr() const { return &ball_; }

 private:
  arb_struct ball_{};
};

}  // namespace rotcert::test
