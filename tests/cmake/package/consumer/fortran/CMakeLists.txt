# Large projects find a package more than once, and use it in other directories.
if(NOT KNOTWORK_URL)
  find_package(knotwork REQUIRED)
endif()

add_executable(shared_fortran ../quick.f90)
target_link_libraries(shared_fortran PRIVATE knotwork::fortran)
