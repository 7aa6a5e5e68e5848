# A user's project. run.sh copies it out of the checkout, and adds the quick starts of the manual as its sources.
cmake_minimum_required(VERSION 3.16)
project(consumer LANGUAGES C CXX Fortran)

if(KNOTWORK_URL)
  include(FetchContent)
  FetchContent_Declare(knotwork GIT_REPOSITORY "${KNOTWORK_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(knotwork)
else()
  find_package(knotwork 0.1 REQUIRED)
endif()

add_executable(shared_c quick.c)
target_link_libraries(shared_c PRIVATE knotwork::knotwork)

add_executable(static_c quick.c)
target_link_libraries(static_c PRIVATE knotwork::static)

add_executable(shared_cpp quick.cpp)
target_compile_features(shared_cpp PRIVATE cxx_std_17)
target_link_libraries(shared_cpp PRIVATE knotwork::knotwork)

add_library(plugin SHARED plugin.c)
target_link_libraries(plugin PRIVATE knotwork::static)

add_subdirectory(fortran)
