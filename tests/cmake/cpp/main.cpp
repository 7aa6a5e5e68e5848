#include "checks.hpp"

int main() {
  test_values();
  test_errors();
  return failures != 0;
}
