// Part of knotwork.hpp: failures as exceptions.
#ifndef KNOTWORK_ERROR_HPP
#define KNOTWORK_ERROR_HPP

#include <stdexcept>
#include <string>

#include "../knotwork.h"

namespace knotwork {

/// Every failure of the library. what() says what was wrong and where, counting from 0.
class Error : public std::runtime_error {
 public:
  Error(kw_status status, const std::string &message) : std::runtime_error(message), status_(status) {}

  /// One of the KW_ERR_ constants.
  kw_status status() const noexcept { return status_; }
  /// The name of that constant, such as "KW_ERR_DATA".
  const char *status_name() const noexcept { return kw_status_name(status_); }

 private:
  kw_status status_;
};

namespace detail {

inline void check(kw_status status) {
  if (status != KW_OK) throw Error(status, kw_last_error());
}

/// The C API trusts the lengths of its arrays, so they are checked here.
inline void check_size(const std::string &what, std::size_t size, std::size_t needed) {
  if (size != needed) {
    throw Error(KW_ERR_ARGUMENT, what + " is " + std::to_string(size) + "; it must be " + std::to_string(needed));
  }
}

}  // namespace detail
}  // namespace knotwork

#endif
